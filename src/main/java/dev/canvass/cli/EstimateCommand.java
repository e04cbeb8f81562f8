package dev.canvass.cli;

import dev.canvass.input.InputException;
import dev.canvass.job.Job;
import dev.canvass.job.Settings;
import dev.canvass.store.ChainsReader;
import dev.canvass.store.OutputFolder;
import dev.canvass.store.StoredFit;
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

  @Mixin private OutputOptions output = new OutputOptions();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Settings settings = output.read(model);
    Path path = output.folder(model, settings);
    StoredFit fit = ChainsReader.fit(ChainsReader.locate(fitted));
    fit.requireSameModel(settings);
    if (settings.population == null) {
      throw new InputException(
          model + " has no [population], so there is nothing to estimate. Add it.");
    }
    fit.lendSampler(settings);
    Job job = new Job(settings, terminal);
    fit.requireSameSample(job.sample());
    try (OutputFolder folder = OutputFolder.open(path)) {
      return output.deliver(job.rerun(fit.posterior()), folder, terminal, out);
    }
  }
}
