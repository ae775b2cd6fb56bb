package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.sdrdriver.recording.Datatype;
import java.io.IOException;
import java.util.List;

/** Interleaves values that are stored apart, such as all of I and then all of Q, as it is read. */
final class PlanarInput implements Input {
  /** One run of elements, which may be stored in a narrower type than they stand for. */
  record Plane(Input input, Datatype stored) {}

  private static final int MAX_BLOCK_BYTES = 1 << 18;

  private final List<Plane> planes;
  private final Datatype element;
  private final int elementBytes;
  private final int frameBytes;
  private final long frames;
  private byte[] plane = new byte[0];
  private byte[] block = new byte[0];
  private double[] levels = new double[0];

  /** Gives one {@code element} of each plane in turn. Closing it closes the planes. */
  PlanarInput(List<Plane> planes, Datatype element) {
    this.planes = planes;
    this.element = element;
    elementBytes = element.bytesPerSample();
    frameBytes = elementBytes * planes.size();
    frames =
        planes.stream()
            .mapToLong(p -> p.input.length() / p.stored.bytesPerSample())
            .min()
            .orElse(0);
  }

  @Override
  public long length() {
    return frames * frameBytes;
  }

  @Override
  public boolean canSeek() {
    return true;
  }

  @Override
  public int read(long position, byte[] target, int offset, int count) throws IOException {
    int done = 0;
    while (done < count) {
      long first = (position + done) / frameBytes;
      int skip = (int) ((position + done) % frameBytes);
      int wanted = (skip + Math.min(count - done, MAX_BLOCK_BYTES) - 1) / frameBytes + 1;
      int got = first < frames ? interleave(first, (int) Math.min(wanted, frames - first)) : 0;
      int run = Math.max(0, Math.min(count - done, got * frameBytes - skip));
      System.arraycopy(block, run == 0 ? 0 : skip, target, offset + done, run);
      done += run;
      if (got < wanted) {
        break;
      }
    }
    return done;
  }

  @Override
  public void verify() throws IOException {
    for (Plane each : planes) {
      each.input.verify();
    }
  }

  @Override
  public void close() throws IOException {
    for (Plane each : planes) {
      each.input.close();
    }
  }

  /** Fills the block, and returns for how many frames every plane had its element. */
  private int interleave(long first, int count) throws IOException {
    if (block.length < count * frameBytes) {
      block = new byte[count * frameBytes];
      levels = new double[2 * count];
      plane = new byte[levels.length * Double.BYTES];
    }
    int whole = count;
    for (int index = 0; index < planes.size(); index++) {
      Plane source = planes.get(index);
      int size = source.stored.bytesPerSample();
      whole = source.input.read(first * size, plane, 0, whole * size) / size;
      if (!source.stored.equals(element)) {
        int values = whole * (element.complex() ? 2 : 1);
        SampleValues.read(source.stored, plane, levels, values);
        SampleValues.write(element, levels, plane, values);
      }
      for (int n = 0, at = index * elementBytes; n < whole; n++, at += frameBytes) {
        System.arraycopy(plane, n * elementBytes, block, at, elementBytes);
      }
    }
    return whole;
  }
}
