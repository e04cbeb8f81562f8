package dev.canvass.cli;

import dev.canvass.fit.Job;
import dev.canvass.fit.JobDescription;
import dev.canvass.output.report.ModelFacts;
import dev.canvass.spec.ModelFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Runs every check that a fit makes before it samples, and describes the model. */
@Command(
    name = "check",
    description = "Validate a model file and its data, and describe the model, without sampling.")
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "MODEL.toml", description = "The model file.")
  private Path model = Path.of("");

  @Mixin private AsWrittenOption asWritten = new AsWrittenOption();

  @Override
  int run(PrintWriter out, Terminal terminal) {
    Job job = new Job(asWritten.applyTo(ModelFile.read(model)), terminal);
    job.requireRunnable();
    terminal.close();
    JobDescription description = new JobDescription(job);
    ModelFacts.of(job).forEach(fact -> out.println(fact.name() + ": " + fact.text()));
    out.println();
    description.terms().forEach(out::println);
    out.println();
    description.data(job.notes()).forEach(out::println);
    description.requests().forEach(out::println);
    out.println();
    out.println(
        "The model file and its data are valid. Whether the model suits them is checked by: canvass"
            + " fit "
            + model
            + asWritten.flag());
    return Main.DONE;
  }
}
