package dev.lockstep.dsp;

/** The angle of a complex sample, from a polynomial for the arctangent on 0 to 1. */
final class Angles {
  static final float A1 = 0.99999565f;
  static final float A3 = -0.33315998f;
  static final float A5 = 0.1979687f;
  static final float A7 = -0.13195822f;
  static final float A9 = 0.07899836f;
  static final float A11 = -0.033103965f;
  static final float A13 = 0.0066578607f;
  static final float RIGHT = (float) (Math.PI / 2);
  static final float STRAIGHT = (float) Math.PI;

  private Angles() {}

  static void of(IqBuffer x, int xOffset, float[] y, int yOffset, int count) {
    int n =
        Kernel.ANGLES.takesVectors(count) ? VectorPhasors.angles(x, xOffset, y, yOffset, count) : 0;
    for (; n < count; n++) {
      float i = x.i()[xOffset + n];
      float q = x.q()[xOffset + n];
      float across = Math.abs(i);
      float along = Math.abs(q);
      boolean steep = across < along;
      float larger = steep ? along : across;
      float t = (steep ? across : along) / (larger == 0 ? 1 : larger);
      float s = t * t;
      float angle = ((((((s * A13 + A11) * s + A9) * s + A7) * s + A5) * s + A3) * s + A1) * t;
      angle = steep ? RIGHT - angle : angle;
      angle = i < 0 ? STRAIGHT - angle : angle;
      y[yOffset + n] = q < 0 ? 0 - angle : angle;
    }
  }
}
