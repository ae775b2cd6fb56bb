package dev.lockstep.calibration.data.internal;

import static dev.lockstep.calibration.data.internal.Synchroniser.BURST_SAMPLES;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.flowgraph.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decodes bursts, gathers their file on disk, and passes its bytes on once the hash proves them. If
 * the input ends before that, the graph fails. Ports: {@code in}, {@code out}.
 */
final class PacketDecoder implements Processor<IqBuffer, byte[]> {
  private final Input<IqBuffer> in = new Input<>("in", StreamType.COMPLEX).anyRate();
  private final Output<byte[]> out = new Output<>("out", StreamType.BYTE);
  private final @Nullable Destination keep;
  private final IqBuffer burst = new IqBuffer(BURST_SAMPLES);
  private @Nullable Transfer transfer;
  private @Nullable InputStream proven;
  private boolean passedOn;
  private int gathered;
  private double time;

  /** Makes one that keeps an incomplete file as {@code partial}, if that is given. */
  PacketDecoder(@Nullable Path partial, boolean force) {
    keep =
        partial == null
            ? null
            : new Destination(partial, partial, Path.of(partial + ".missing.txt"), force);
  }

  @Override
  public Input<IqBuffer> in() {
    return in;
  }

  @Override
  public Output<byte[]> out() {
    return out;
  }

  @Override
  public void prepare() {
    if (keep != null) {
      keep.check();
    }
  }

  @Override
  public void start() {
    Path path = keep == null ? DataFiles.temporary() : keep.partial();
    IncomingFile file = keep == null ? new IncomingFile(path) : keep.open();
    transfer = new Transfer(path, file, new Reception(file, false));
  }

  @Override
  public Status work() throws IOException {
    Transfer open = Objects.requireNonNull(transfer);
    if (proven == null) {
      gather(open);
      if (!open.file().isProven()) {
        return open.file().isFull() ? Status.DONE : Status.OK;
      }
      open.file().close();
      proven = Files.newInputStream(open.path());
      in.require(0);
    }
    int count = out.space() == 0 ? 0 : proven.read(out.buffer(), out.offset(), out.space());
    out.produce(Math.max(0, count));
    passedOn = count < 0;
    return passedOn ? Status.DONE : Status.OK;
  }

  private void gather(Transfer open) {
    for (Tag tag : in.tags()) {
      if (tag.key().equals(PacketSynchroniser.TIME_TAG) && tag.value() instanceof Double stated) {
        time = Math.max(time, stated);
      }
    }
    while (in.available() > 0 && !open.file().isFull()) {
      int count = Math.min(in.available(), BURST_SAMPLES - gathered);
      in.buffer().copyTo(in.offset(), burst, gathered, count);
      in.consume(count);
      gathered = (gathered + count) % BURST_SAMPLES;
      if (gathered == 0) {
        // Bursts from a recording have no tags, but each took a period at least.
        time = Math.max(time, (double) in.position() / BURST_SAMPLES * PacketCode.SYMBOLS);
        open.reception().accept(burst, time);
      }
    }
  }

  /** Fails unless all went out, so that no sink commits part of the file. */
  @Override
  public void finish() throws IOException {
    IncomingFile file = Objects.requireNonNull(transfer).file();
    if (!passedOn) {
      throw new IOException(
          (file.isProven()
                  ? "the graph ended before the whole file was passed on"
                  : "the file is incomplete: " + file.shortfall())
              + (keep == null
                  ? "; set 'partial' to keep what came"
                  : "; what came is in " + keep.partial() + ", the gaps in " + keep.missing()));
    }
  }

  @Override
  public void close() throws IOException {
    if (proven != null) {
      proven.close();
    }
    if (transfer != null) {
      transfer.file().close();
      if (keep == null || passedOn) {
        DataFiles.discard(transfer.path());
      } else {
        keep.listMissing(transfer.file());
      }
    }
  }

  private record Transfer(Path path, IncomingFile file, Reception reception) {}
}
