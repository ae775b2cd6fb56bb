package dev.lockstep.sdrdriver.recording.internal;

import java.io.Closeable;
import java.io.IOException;

/** A part of an input. Closing it closes its {@code owner}. */
record InputSlice(Input whole, long start, long length, Closeable owner) implements Input {
  @Override
  public boolean canSeek() {
    return whole.canSeek();
  }

  @Override
  public int read(long position, byte[] target, int offset, int count) throws IOException {
    int wanted = (int) Math.min(count, length - position);
    return wanted <= 0 ? 0 : whole.read(start + position, target, offset, wanted);
  }

  @Override
  public byte[] peek(long position, int count) throws IOException {
    int wanted = (int) Math.min(count, length - position);
    return wanted <= 0 ? new byte[0] : whole.peek(start + position, wanted);
  }

  @Override
  public void verify() throws IOException {
    whole.verify();
  }

  @Override
  public void close() throws IOException {
    owner.close();
  }
}
