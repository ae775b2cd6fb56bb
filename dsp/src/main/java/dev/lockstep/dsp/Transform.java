package dev.lockstep.dsp;

/** One way to compute an {@link Fft}, whose methods say what these do. */
sealed interface Transform permits PlanarFft, InterleavedFft {
  void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset);

  void inverse(IqBuffer in, int inOffset, IqBuffer out, int outOffset);
}
