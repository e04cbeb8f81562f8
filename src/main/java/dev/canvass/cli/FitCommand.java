package dev.canvass.cli;

import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.output.store.Checkpoints;
import dev.canvass.output.store.OutputFolder;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** From a model file to estimates. */
@Command(
    name = "fit",
    description = "Fit a survey model, and estimate the population's quantities.")
final class FitCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL.toml", description = "The model file.")
  private Path model = Path.of("");

  @Mixin private AsWrittenOption asWritten = new AsWrittenOption();

  @Mixin private OutputOptions output = new OutputOptions();

  @Option(names = "--seed", paramLabel = "N", description = "The random seed. Default: 1.")
  private @Nullable Long seed;

  @Option(names = "--chains", paramLabel = "N", description = "The number of chains. Default: 4.")
  private @Nullable Integer chains;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Sweeps to discard from each chain. Default: 300, or 1000 as written.")
  private @Nullable Integer warmup;

  @Option(
      names = "--draws",
      paramLabel = "N",
      description = "Draws to keep from each chain. Default: 1000.")
  private @Nullable Integer draws;

  @Option(
      names = "--thin",
      paramLabel = "N",
      description = "Keep one sweep in N. Default: auto, chosen in the warm-up.")
  private @Nullable String thin;

  @Option(
      names = "--parameters-only",
      description = "Sample the parameters, with no fill-in, residuals or report.")
  private boolean parametersOnly;

  @Option(names = "--resume", description = "Continue an interrupted run from its last checkpoint.")
  private boolean resume;

  @Mixin private SparkOption spark = new SparkOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Specification specification = specification();
    Path path = output.folder(model, specification);
    try (WorkerPool pool = spark.pool(specification)) {
      Job job = new Job(specification, terminal, pool);
      try (OutputFolder folder = OutputFolder.open(path)) {
        output.requireRoom(folder, job, terminal);
        Checkpoints checkpoints = Checkpoints.open(folder, job, resume, terminal::warn);
        int status = output.deliver(sample(job, checkpoints, pool), folder, terminal, out);
        checkpoints.discard();
        return status;
      }
    } catch (IOException e) {
      throw OutputFolder.unwritable(path, e);
    } catch (UncheckedIOException e) {
      throw OutputFolder.unwritable(path, Objects.requireNonNull(e.getCause()));
    }
  }

  private static Results sample(Job job, Checkpoints checkpoints, WorkerPool pool)
      throws IOException {
    try {
      return job.run(checkpoints.folder());
    } catch (InputException e) {
      // On one machine it is the model that failed, and it would fail again. A cluster may recover.
      if (!pool.isRemote()) {
        checkpoints.discard();
      }
      throw e;
    }
  }

  /** Reads the model file, and lets the options override its keys. */
  private Specification specification() {
    return asWritten
        .applyTo(output.read(model))
        .withGiven(SamplerSettings::seed, Optional.ofNullable(seed))
        .withGiven(SamplerSettings::chains, Optional.ofNullable(chains))
        .withGiven(SamplerSettings::warmup, Optional.ofNullable(warmup))
        .withGiven(SamplerSettings::draws, Optional.ofNullable(draws))
        .withGiven(SamplerSettings::thin, Optional.ofNullable(thin).map(FitCommand::thinning))
        .with(SamplerSettings::parametersOnly, parametersOnly);
  }

  private static int thinning(String text) {
    if (text.equals("auto")) {
      return SamplerSettings.AUTOMATIC;
    }
    if (!text.matches("-?\\d{1,9}")) {
      throw new InputException("--thin is \"" + text + "\". Give a whole number, or auto.");
    }
    return SamplerSettings.fixedThin(Integer.parseInt(text));
  }
}
