package dev.lockstep.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("dsp", "flowgraph", "sdrdriver", "calibration", "cli");
  private static final String[] BLOCKS = {
    "..calibration.frame..",
    "..calibration.transmitter..",
    "..calibration.receiver..",
    "..calibration.sync.."
  };
  private static final String[] NODES =
      Stream.concat(Stream.of(BLOCKS), Stream.of("..calibration.node..")).toArray(String[]::new);
  private static final DescribedPredicate<JavaClass> SIGNAL_CODE =
      resideInAnyPackage(
          "dev.lockstep.dsp..",
          "..flowgraph.blocks..",
          "..calibration.algorithm..",
          "..calibration.data..",
          "..calibration.message..",
          "..calibration.frame..",
          "..calibration.transmitter..",
          "..calibration.receiver..",
          "..calibration.model..",
          "..calibration.node..",
          "..calibration.simulation..",
          "..calibration.sync..");

  private static JavaClasses product;

  @BeforeAll
  static void readTheClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.lockstep");
  }

  @Test
  void eachModuleUsesOnlyThoseBeforeIt() {
    for (int i = 0; i < MODULES.size(); i++) {
      for (String later : MODULES.subList(i + 1, MODULES.size())) {
        noClasses()
            .that()
            .resideInAPackage("dev.lockstep." + MODULES.get(i) + "..")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("dev.lockstep." + later + "..")
            .check(product);
      }
    }
  }

  @Test
  void dspHasNoThreadsAndNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAPackage("dev.lockstep.dsp..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.net..", "java.nio.file..", "java.nio.channels..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(".*(\\.Thread|Executor.*|ForkJoin.*|Future|\\.Timer|\\.Process.*)")
        .orShould()
        .accessTargetWhere(
            describe("work is made parallel", access -> access.getName().startsWith("parallel")))
        .check(product);
  }

  @Test
  void signalCodeNeverReadsTheWallClock() {
    noClasses()
        .that(SIGNAL_CODE)
        .and()
        // Throttle keeps to the clock, and Kernels times its warm-up. Neither shapes a sample.
        .haveNameNotMatching(".*\\.(Throttle|Kernels)")
        .should()
        .accessTargetWhere(describe("the clock is read", ArchitectureTest::readsTheClock))
        .check(product);
  }

  @Test
  void nodesNeverSeeTheSimulator() {
    noClasses()
        .that()
        .resideInAnyPackage(NODES)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..sdrdriver.air..")
        .check(product);
  }

  @Test
  void aNodesBlocksKnowNeitherThePlanNorTheExperiment() {
    noClasses()
        .that()
        .resideInAnyPackage(BLOCKS)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Plan|Experiment|AirFacts)")
        .check(product);
  }

  @Test
  void onlyTheCommandLineEndsTheProcess() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.lockstep.cli..")
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(product);
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(product.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(each -> !each.isAnnotatedWith(NullMarked.class))
        .extracting(each -> each.getName())
        .isEmpty();
  }

  private static boolean readsTheClock(JavaAccess<?> access) {
    String owner = access.getTargetOwner().getName();
    return Set.of("nanoTime", "currentTimeMillis").contains(access.getName())
        || (owner.startsWith("java.time.") && access.getName().equals("now"))
        || Set.of("java.time.Clock", "java.time.InstantSource", "java.util.Date").contains(owner);
  }
}
