package dev.canvass.cli;

import dev.canvass.fit.Job;
import dev.canvass.input.InputException;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.output.store.OutputFolder;
import dev.canvass.output.store.ResultFiles;
import dev.canvass.output.store.StoredFit;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.spec.Specification;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Other estimates from stored chains. */
@Command(
    name = "estimate",
    description = "Compute other estimates from stored chains, without refitting.")
final class EstimateCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "The folder that canvass fit wrote.")
  private Path fitted = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "MODEL.toml",
      description = "The same model, with another population or other estimates.")
  private Path model = Path.of("");

  @Mixin private AsWrittenOption asWritten = new AsWrittenOption();

  @Mixin private SparkOption spark = new SparkOption();

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Specification given = asWritten.applyTo(output.read(model));
    Path path = output.folder(model, given);
    StoredFit fit = ChainsReader.fit(ChainsReader.locate(fitted));
    if (output.leavesOutMicrodata() && ResultFiles.wouldReplace(path, fit.file())) {
      throw new InputException(
          "--no-microdata would replace %s, which estimate, predict and compare need whole. Choose another folder with --out."
              .formatted(fit.file()));
    }
    if (given.files().population() == null && !output.leavesOutMicrodata()) {
      throw new InputException(
          model + " has no [population], so there is nothing to estimate. Add it.");
    }
    try (WorkerPool pool = spark.pool(given)) {
      Job job = Job.reusing(fit.model(), given, terminal, pool);
      try (OutputFolder folder = OutputFolder.open(path)) {
        output.requireRoom(folder, job, terminal);
        return output.deliver(job.rerun(fit.posterior()), folder, terminal, out);
      }
    }
  }
}
