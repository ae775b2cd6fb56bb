package dev.lockstep.dsp;

import dev.lockstep.dsp.internal.FormSwitch;
import java.util.function.IntConsumer;

/** The inner loops that have a vector form, each with its plain form's nanoseconds for an item. */
enum Kernel implements IntConsumer {
  DOT(1),
  SQUARES(1),
  ADD_SCALED(1.5),
  SCALE(1.2),
  SCALE_IN_PLACE(1.2),
  SCALE_REAL(0.4),
  ADD(0.5),
  MULTIPLY(1.5),
  MULTIPLY_REAL(0.5),
  MAGNITUDE_SQUARED(0.7),
  SQUARE_ROOT(1),
  ANGLES(8),
  GROUP(3),
  INTERPOLATE(6),
  INTERPOLATE_CUBIC(2),
  PHASES(3),
  ADD_ONE(0.5),
  SPLIT(1),
  LANE_GROUP(4),
  LANE_WIDE_GROUP(4),
  LANE_TERM(1),
  LANE_PAIRS(1),
  RADIX_4(3),
  RADIX_2(1),
  FILL_COSINES(4),
  ROTATE(3),
  ADD_COSINES(4),
  NOISE_HASH(1.5),
  NOISE_RADII(6),
  DECODE_8(2),
  DECODE_16(2),
  DECODE_FLOATS(1),
  ENCODE_8(6),
  ENCODE_FLOATS(1),
  QUANTIZE(2),
  PACK_8(1),
  PACK_16(1),
  TRELLIS(80);

  @SuppressWarnings("ImmutableEnumChecker") // The form is state of the JVM, as compiled code is.
  private final FormSwitch form;

  Kernel(double plainNanos) {
    form = FormSwitch.of(plainNanos, this);
  }

  FormSwitch form() {
    return form;
  }

  /** Returns whether the vector form should do the next {@code count} items. */
  boolean takesVectors(int count) {
    return form.takesVectors(count);
  }

  /** Runs the vector form on scratch arrays. */
  @Override
  public void accept(int count) {
    Exercises.run(this, count);
  }
}
