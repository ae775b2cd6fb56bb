package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.files.FileErrors;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures the power of a run of 8-bit pairs, which is what radios record by the gigabyte. It sums
 * the squares as integers, on several cores, so it needs no decoding and no warm-up.
 */
final class BytePowerMeter {
  private static final int MOST_THREADS = 4;

  /** The squares of the bytes in this many words add up to less than 2^31. */
  private static final int WORDS = 1 << 14;

  private static final int READ_BYTES = 16 * WORDS;

  /** Each thread reads on for this long, so that a spinning disk seldom seeks. */
  private static final long PIECE_BYTES = 16 << 20;

  private final FileChannel file;
  private final long start;
  private final long bytes;
  private final int unsigned;
  private final AtomicLong next = new AtomicLong();
  private final AtomicLong sum = new AtomicLong();
  private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();

  private BytePowerMeter(FileChannel file, long start, long bytes, boolean unsigned) {
    this.file = file;
    this.start = start;
    this.bytes = bytes;
    this.unsigned = unsigned ? 1 : 0;
  }

  /** Adds up the whole pieces at the start of a reader that suits, and moves it past them. */
  static PowerSum of(FrameReader reader, LongConsumer progress) {
    SampleFormat format = reader.codec().kernel();
    Dataset dataset = reader.dataset();
    if (format == null
        || format.bytesPerSample() != 2
        || dataset.sha512() != null
        || !(dataset.input() instanceof FileInput input)) {
      return PowerSum.NONE;
    }
    Path path = input.path();
    try (FileChannel file = FileChannel.open(path)) {
      Extents extents = dataset.extents();
      if (!extents.locate(0)) {
        return PowerSum.NONE;
      }
      long run = Math.min(extents.available(), file.size() - extents.position());
      long bytes = Math.max(0, run) / READ_BYTES * READ_BYTES;
      BytePowerMeter survey =
          new BytePowerMeter(file, extents.position(), bytes, format == SampleFormat.CU8);
      double energy = survey.squares(progress) / Math.pow(reader.codec().scale(), 2);
      reader.seek(bytes / 2);
      return new PowerSum(bytes / 2, 0, energy);
    } catch (IOException e) {
      throw FileErrors.reading(reader.diagnostics().name(), e);
    }
  }

  private double squares(LongConsumer progress) throws IOException {
    int cores = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    for (int n = 1; n < cores && n * PIECE_BYTES < bytes; n++) {
      helpers.add(CompletableFuture.runAsync(() -> work(done -> {})));
    }
    try {
      work(progress);
    } finally {
      next.set(bytes);
      helpers.forEach(CompletableFuture::join);
    }
    IOException failed = failure.get();
    if (failed != null) {
      throw failed;
    }
    // An unsigned level lies half a step above s, and (s + 1/2)² = s·(s + 1) + 1/4.
    return (double) sum.get() + unsigned * (double) bytes / 4;
  }

  private void work(LongConsumer progress) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(READ_BYTES).order(ByteOrder.nativeOrder());
    int[] words = new int[WORDS];
    try {
      for (long piece; (piece = next.getAndAdd(PIECE_BYTES)) < bytes; ) {
        progress.accept(piece / 2);
        for (long at = piece; at < Math.min(bytes, piece + PIECE_BYTES); at += READ_BYTES) {
          for (buffer.clear(); buffer.hasRemaining(); ) {
            if (file.read(buffer, start + at + buffer.position()) < 0) {
              throw new EOFException("it shrank while it was being read");
            }
          }
          long total = 0;
          for (IntBuffer view = buffer.flip().asIntBuffer(); view.hasRemaining(); ) {
            view.get(words);
            total += products(words, unsigned);
          }
          sum.addAndGet(total);
        }
      }
    } catch (IOException e) {
      failure.set(e);
      next.set(bytes);
    }
  }

  /** Returns Σ s·(s + unsigned), where s is each byte, less 128 if it is unsigned. */
  private static int products(int[] words, int unsigned) {
    int flips = unsigned * 0x80808080;
    int total = 0;
    for (int word : words) {
      int signed = word ^ flips;
      int a = signed << 24 >> 24;
      int b = signed << 16 >> 24;
      int c = signed << 8 >> 24;
      int d = signed >> 24;
      total += a * (a + unsigned) + b * (b + unsigned) + c * (c + unsigned) + d * (d + unsigned);
    }
    return total;
  }
}
