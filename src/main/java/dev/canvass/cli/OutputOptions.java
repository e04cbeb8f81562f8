package dev.canvass.cli;

import dev.canvass.check.Assessment;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.output.report.PageAssets;
import dev.canvass.output.store.OutputFolder;
import dev.canvass.output.store.ResultFiles;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.Specification;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options and the last steps that fit and estimate share. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: chains/<model's name>.")
  private @Nullable Path out;

  @Option(names = "--excel", description = "Also write the results to estimates.xlsx.")
  private boolean excel;

  @Option(
      names = "--no-microdata",
      description = "Write neither microdata.h5 nor residuals.csv, and no effects.")
  private boolean noMicrodata;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use; they never change a result. Default: all cores.")
  private @Nullable Integer threads;

  boolean leavesOutMicrodata() {
    return noMicrodata;
  }

  Specification read(Path model) {
    PageAssets.preload();
    return ModelFile.read(model).withGiven(RunSettings::threads, Optional.ofNullable(threads));
  }

  /** The folder for a model's results. Refuses one where they would replace its data. */
  Path folder(Path model, Specification specification) {
    String name = String.valueOf(model.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    Path folder = out == null ? Path.of("chains", name) : out;
    ResultFiles.requireApart(folder, specification);
    return folder;
  }

  /** Refuses a folder where one of the user's files is in the way of the job's results. */
  void requireRoom(OutputFolder folder, Job job, Terminal terminal) {
    ResultFiles.requireRoom(folder, job, contents(), terminal::warn);
  }

  private ResultFiles.Contents contents() {
    return new ResultFiles.Contents(excel, !noMicrodata);
  }

  /** Checks the fit, writes and prints the results, and returns the exit status. */
  int deliver(Results results, OutputFolder folder, Terminal terminal, PrintWriter stdout) {
    Assessment assessment =
        results.job().specification().sampler().parametersOnly() ? null : results.assess();
    terminal.close();
    List<String> files = ResultFiles.write(folder, results, assessment, contents());
    ResultsPrinter.print(results, stdout);
    stdout.println();
    if (assessment != null) {
      assessment.describe().forEach(stdout::println);
    }
    stdout.println(
        results.verdict().converged()
            ? results.verdict().text()
            : "The chains have not converged.");
    if (assessment != null) {
      stdout.println(assessment.findings().headline(results.verdict().converged()));
    }
    stdout.println("Written to " + folder.path() + ": " + String.join(", ", files));
    stdout.flush();
    if (!results.verdict().converged()) {
      terminal.warn(results.verdict().text());
    }
    if (assessment != null) {
      assessment.findings().firstWarning().ifPresent(terminal::warn);
    }
    return results.verdict().converged() ? Main.DONE : Main.NOT_CONVERGED;
  }
}
