package dev.lockstep.sdrdriver.air;

import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.SampleFormat;
import dev.lockstep.sdrdriver.internal.SampleRing;

/** A simulated transmitter's queue, which holds samples as its converter leaves them. */
interface SampleStore {
  void put(long index, IqBuffer from, int offset, int count);

  void get(long index, IqBuffer to, int offset, int count);

  static SampleStore of(boolean eightBit, int capacity) {
    return eightBit
        ? new Bytes(new SampleRing(SampleFormat.CS8, capacity))
        : new Floats(new IqRing(capacity), new IqBuffer(AirConfig.TICK));
  }

  /** Rounds to 8 bits as it packs, in a quarter of the memory. */
  record Bytes(SampleRing ring) implements SampleStore {
    @Override
    public void put(long index, IqBuffer from, int offset, int count) {
      ring.put(index, from, offset, count);
    }

    @Override
    public void get(long index, IqBuffer to, int offset, int count) {
      ring.get(index, to, offset, count);
    }
  }

  /** Only clips. */
  record Floats(IqRing ring, IqBuffer staged) implements SampleStore {
    @Override
    public void put(long index, IqBuffer from, int offset, int count) {
      for (int done = 0; done < count; done += staged.length()) {
        int run = Math.min(staged.length(), count - done);
        from.copyTo(offset + done, staged, 0, run);
        DataConverter.clip(staged, run);
        ring.put(index + done, staged, 0, run);
      }
    }

    @Override
    public void get(long index, IqBuffer to, int offset, int count) {
      ring.get(index, to, offset, count);
    }
  }
}
