package dev.canvass.job;

import dev.canvass.diagnostics.Summary;
import dev.canvass.diagnostics.Verdict;
import dev.canvass.population.Estimates;
import dev.canvass.posterior.Posterior;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a survey fit found.
 *
 * @param posterior the draws that the estimates rest on
 * @param unweighted those of the chains, which the checks judge; the same unless the fit is
 *     weighted
 * @param estimates the draws behind the rows, if there is a population
 * @param verdict on the parameters and the estimates together
 * @param notes findings that need no warning
 */
public record Results(
    Job job,
    Posterior posterior,
    Posterior unweighted,
    List<Summary> parameters,
    @Nullable Estimates estimates,
    List<EstimateRow> rows,
    Verdict verdict,
    List<String> notes,
    List<String> warnings) {

  /** The draws of a row, chain after chain. */
  public double[] draws(EstimateRow row) {
    return Objects.requireNonNull(estimates).draws(row.index());
  }

  /** What the estimates rest on, a sentence or two each. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>(new JobDescription(job).data(notes));
    lines.add(
        "Draws: %d chains of %d, one sweep in %d kept."
            .formatted(posterior.chains(), posterior.drawsPerChain(), posterior.thin()));
    lines.addAll(Reliability.describe(rows, job.specification().report().cvLimit()));
    return lines;
  }
}
