package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.internal.FileGuard;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Datatype;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a block a recording's samples without ever making it wait: a file is read directly, and a
 * pipe by a thread of its own. A pipe whose type and rate are given is not opened until it is
 * polled, so checking a graph takes nothing from it.
 */
public final class NonBlockingReader implements AutoCloseable {
  /** What {@link #poll} returns once every sample has been given. */
  public static final int END = -1;

  private static final int PIPE_CHUNK = 4096;
  private static final int PIPE_CHUNKS = 128;

  private final Path path;
  private final ReadOptions options;
  private final Consumer<String> warnings;
  private final boolean pipe;
  private volatile @Nullable FrameReader reader;
  private @Nullable PipeReader pipeReader;
  private @Nullable ReadAhead file;
  private boolean repeats;
  private int warningsTold;

  /** Takes the recording, which it opens when first asked about it. */
  public NonBlockingReader(Path path, ReadOptions options, Consumer<String> warnings) {
    this.path = path;
    this.options = options;
    this.warnings = warnings;
    FileGuard.reads(path.toString().equals("-") ? Path.of("/dev/stdin") : path);
    pipe = OutputFile.isDevice(path) && !path.toString().equals("/dev/null");
  }

  /** Starts again at the end. */
  public void repeat() {
    if (pipe) {
      throw new BadInputException(path + " is a pipe, which cannot repeat. Save it to a file.");
    }
    repeats = true;
  }

  /** Returns how the samples are stored. */
  public Datatype datatype() {
    Datatype given = options.datatype();
    return given == null ? reader().datatype() : given;
  }

  /** Returns what is known of the samples. */
  public Metadata metadata() {
    Double rate = options.sampleRateHz();
    if (!pipe || options.datatype() == null || rate == null) {
      Metadata metadata = reader().metadata();
      tellWarnings();
      return metadata;
    }
    Double frequency = options.frequencyHz();
    return frequency == null ? Metadata.of(rate) : Metadata.of(rate).withFrequency(frequency);
  }

  /** Returns how many samples it wrote, which is 0 while a pipe has none, or {@link #END}. */
  public int poll(IqBuffer target, int offset, int count) {
    if (pipe) {
      if (pipeReader == null) {
        pipeReader = new PipeReader();
        pipeReader.thread.start();
      }
      return pipeReader.poll(target, offset, count);
    }
    if (file == null) {
      file = new ReadAhead(reader(), repeats);
    }
    ReadAhead in = file;
    int read = in.read(target, offset, count);
    if (read == 0) {
      tellWarnings();
      if (repeats) {
        in.rewind();
        read = in.read(target, offset, count);
      }
    }
    return read == 0 ? END : read;
  }

  @Override
  public void close() {
    if (pipeReader != null) {
      pipeReader.thread.interrupt();
    }
    FrameReader in = reader;
    if (in != null) {
      in.close();
    }
  }

  private FrameReader reader() {
    FrameReader in = reader;
    if (in == null) {
      in = FrameReader.open(path, options);
      reader = in;
    }
    return in;
  }

  private void tellWarnings() {
    List<String> all = reader().warnings();
    all.subList(warningsTold, all.size()).forEach(warnings);
    warningsTold = all.size();
  }

  private static final class Chunk {
    final IqBuffer samples = new IqBuffer(PIPE_CHUNK);
    int count;
    int taken;
    @Nullable RuntimeException failure;
  }

  /** Passes a fixed set of chunks to the reading thread and back. An empty one marks the end. */
  private final class PipeReader {
    final Thread thread = new Thread(this::fill, "lockstep-pipe-reader");
    private final BlockingQueue<Chunk> empty = new ArrayBlockingQueue<>(PIPE_CHUNKS);
    private final BlockingQueue<Chunk> full = new ArrayBlockingQueue<>(PIPE_CHUNKS);

    PipeReader() {
      thread.setDaemon(true);
      while (empty.remainingCapacity() > 0) {
        empty.add(new Chunk());
      }
    }

    int poll(IqBuffer target, int offset, int count) {
      Chunk chunk = full.peek();
      if (chunk == null) {
        return 0;
      }
      if (chunk.failure != null) {
        throw chunk.failure;
      }
      if (chunk.count == 0) {
        tellWarnings();
        return END;
      }
      int run = Math.min(count, chunk.count - chunk.taken);
      chunk.samples.copyTo(chunk.taken, target, offset, run);
      chunk.taken += run;
      if (chunk.taken == chunk.count) {
        empty.add(full.remove());
      }
      return run;
    }

    private void fill() {
      try {
        for (int count = 1; count > 0; ) {
          Chunk chunk = empty.take();
          try {
            count = reader().read(chunk.samples, 0, PIPE_CHUNK);
          } catch (RuntimeException e) {
            chunk.failure = e;
            count = 0;
          }
          chunk.count = count;
          chunk.taken = 0;
          full.add(chunk);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
