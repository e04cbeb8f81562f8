package dev.canvass;

import dev.canvass.assessment.Assessment;
import dev.canvass.job.Results;
import dev.canvass.store.OutputFolder;
import dev.canvass.store.ResultFiles;
import dev.canvass.table.Spelling;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The results of {@link Survey#fit}. Look at {@link #converged} and {@link #warnings} first. */
public final class SurveyFit {
  private final Results results;
  private final List<Estimate> estimates;
  private @Nullable Assessment assessment;

  SurveyFit(Results results) {
    this.results = results;
    this.estimates =
        results.rows().stream().map(row -> new Estimate(row, () -> results.draws(row))).toList();
  }

  /** Whether every parameter and estimate has an R-hat to 1.01, and effective sizes from 400. */
  public boolean converged() {
    return results.verdict().converged();
  }

  /** The same in plain words, with what to change. */
  public String verdict() {
    return results.verdict().text();
  }

  /** All that the command line would have warned of. */
  public List<String> warnings() {
    return results.warnings();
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
    return assessment().leaveOneOut().elpd();
  }

  public double elpdStandardError() {
    return assessment().leaveOneOut().elpdStandardError();
  }

  /** Writes what {@code canvass fit} writes, in place of any results in the folder. */
  public void write(Path folder) {
    ResultFiles.requireApart(folder, results.job().settings());
    try (OutputFolder output = OutputFolder.open(folder)) {
      ResultFiles.write(output, results, assessment(), false);
    }
  }

  private synchronized Assessment assessment() {
    if (assessment == null) {
      assessment = results.job().assess(results.posterior());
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
