package dev.canvass.cli;

import dev.canvass.input.InputException;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.runtime.parallel.SparkLoader;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.spec.Specification;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Chooses the workers that read the population and fill it in. */
final class SparkOption {
  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Fill in on Apache Spark, such as spark://host:7077 or local[2].")
  private @Nullable String master;

  /** Spark's executors if a master was given, and otherwise this machine's threads. */
  WorkerPool pool(Specification specification) {
    if (master == null) {
      return new LocalPool(specification.run().threads());
    }
    if (specification.sampler().parametersOnly()) {
      throw new InputException(
          "--spark cannot be combined with --parameters-only, which fills nothing in. Remove one of"
              + " them.");
    }
    if (specification.files().population() == null) {
      throw new InputException(
          "--spark fills in a population, and there is no [population]. Add it, or remove"
              + " --spark.");
    }
    return SparkLoader.connect(System.getenv().getOrDefault("SPARK_HOME", ""), master);
  }
}
