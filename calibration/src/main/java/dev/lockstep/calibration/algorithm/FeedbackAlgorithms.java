package dev.lockstep.calibration.algorithm;

import dev.lockstep.calibration.model.Perturbation;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Finds algorithms by name: the built-in ones, then those of the context class loader. */
public final class FeedbackAlgorithms {
  private static final List<FeedbackAlgorithm> BUILT_IN =
      List.of(new OneBit(Perturbation.OPTIMAL), new Tracking(), new Sweep(), new Training());

  private FeedbackAlgorithms() {}

  /** The names of all algorithms, the built-in ones first. */
  public static List<String> names() {
    return all().stream().map(FeedbackAlgorithm::name).toList();
  }

  /** The algorithm of that name, in any letter case, with its default steps. */
  public static FeedbackAlgorithm named(String name) {
    for (FeedbackAlgorithm algorithm : all()) {
      if (algorithm.name().equalsIgnoreCase(name.strip())) {
        return algorithm;
      }
    }
    throw new BadInputException(
        "unknown algorithm "
            + TypedText.quote(name)
            + "; choose one of "
            + String.join(", ", names()));
  }

  /** The algorithm of that name, with steps as {@link Perturbation#parse} reads them, if given. */
  public static FeedbackAlgorithm named(String name, @Nullable String perturbation) {
    FeedbackAlgorithm algorithm = named(name);
    return perturbation == null
        ? algorithm
        : algorithm.withPerturbation(Perturbation.parse(perturbation));
  }

  private static List<FeedbackAlgorithm> all() {
    List<FeedbackAlgorithm> all = new ArrayList<>(BUILT_IN);
    try {
      for (FeedbackAlgorithm added : ServiceLoader.load(FeedbackAlgorithm.class)) {
        if (!added.name().matches("[A-Za-z][A-Za-z0-9_-]{0,63}")) {
          throw new BadInputException(
              added.getClass().getName()
                  + " has an unusable name; give it a letter and then up to 63 letters, digits, - or _");
        }
        if (all.stream().anyMatch(known -> known.name().equalsIgnoreCase(added.name()))) {
          throw new BadInputException(
              "the algorithm name '"
                  + added.name()
                  + "' is taken; give "
                  + added.getClass().getName()
                  + " another");
        }
        all.add(added);
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException(
          "cannot load a plugin's algorithm (" + e.getMessage() + "); rebuild or remove it", e);
    }
    return all;
  }
}
