package dev.canvass;

import dev.canvass.check.Assessment;
import dev.canvass.check.finding.Findings;
import dev.canvass.data.table.Spelling;
import dev.canvass.fit.Results;
import dev.canvass.output.store.Export;
import dev.canvass.output.store.OutputFolder;
import dev.canvass.output.store.ResultFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The results of {@link Survey#fit}. Look at {@link #converged}, {@link #passedChecks} and {@link
 * #warnings} first. The checks are made when something first asks for them.
 */
public final class SurveyFit {
  private final Results results;
  private final List<Estimate> estimates;
  private @Nullable Assessment assessment;

  SurveyFit(Results results) {
    this.results = results;
    this.estimates =
        results.rows().stream()
            .map(
                row ->
                    new Estimate(
                        row,
                        () -> Objects.requireNonNull(results.estimates()).draws(row.index()),
                        () ->
                            row.direct().row() < 0
                                ? Double.NaN
                                : assessment().leaveOneOut().shrinkage(row.direct())))
            .toList();
  }

  /** Whether every parameter and estimate has an R-hat to 1.01, and effective sizes from 400. */
  public boolean converged() {
    return results.verdict().converged();
  }

  /** Whether the model passes every check. */
  public boolean passedChecks() {
    return assessment().findings().passed();
  }

  /**
   * Both in plain words, with what to change: a line on each, and then the first advice. The rest
   * is in {@link #checks}.
   */
  public String verdict() {
    Findings findings = assessment().findings();
    return Stream.concat(
            Stream.of(results.verdict().text(), findings.headline(converged())),
            findings.firstWarning().stream())
        .collect(Collectors.joining("\n"));
  }

  /** The rows of checks.csv, with the worst first. */
  public List<ModelCheck> checks() {
    return assessment().findings().checks().stream().map(ModelCheck::new).toList();
  }

  /**
   * All that the command line would have warned of: the first advice of any failed checks, and then
   * the rest.
   */
  public List<String> warnings() {
    return Stream.concat(
            assessment().findings().firstWarning().stream(), results.warnings().stream())
        .toList();
  }

  /** In the order of estimates.csv. */
  public List<Estimate> estimates() {
    return estimates;
  }

  /**
   * The estimate of a {@link Estimate#name name}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Estimate estimate(String name) {
    return estimates.get(find(name, estimates.stream().map(Estimate::name).toList()));
  }

  /** The parameters' names, as in parameters.csv. */
  public List<String> parameters() {
    return results.posterior().places().names();
  }

  /**
   * A parameter's draws as {@code [chain][draw]}.
   *
   * @throws IllegalArgumentException if there is no such parameter
   */
  public double[][] draws(String parameter) {
    return results.posterior().chainsOf(find(parameter, parameters()));
  }

  /** The leave-one-out expected log predictive density, on the original scale. Higher is better. */
  public double elpd() {
    return assessment().leaveOneOut().elpd().estimate();
  }

  public double elpdStandardError() {
    return assessment().leaveOneOut().elpd().standardError();
  }

  /** Writes what {@code canvass fit} writes, in place of any results in the folder. */
  public void write(Path folder) {
    write(folder, new WriteOption[0]);
  }

  /** Likewise, with the workbook or without the microdata. */
  public void write(Path folder, WriteOption... options) {
    List<WriteOption> chosen = List.of(options);
    ResultFiles.Contents contents =
        new ResultFiles.Contents(
            chosen.contains(WriteOption.WORKBOOK), !chosen.contains(WriteOption.NO_MICRODATA));
    ResultFiles.requireApart(folder, results.job().specification());
    try (OutputFolder output = OutputFolder.open(folder)) {
      ResultFiles.write(output, results, assessment(), contents);
    }
  }

  /**
   * Writes what {@code canvass export} writes: the full InferenceData for ArviZ, with the log
   * likelihood and replicates. The file holds the sample, so only its owner can read it.
   */
  public void export(Path file) {
    Export.ofResults(results, file);
  }

  private synchronized Assessment assessment() {
    if (assessment == null) {
      assessment = results.assess();
    }
    return assessment;
  }

  private static int find(String name, List<String> names) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "The fit has no \"" + name + "\". " + Spelling.suggest(name, names));
    }
    return names.indexOf(name);
  }
}
