package dev.canvass.fit;

import dev.canvass.check.Assessment;
import dev.canvass.design.calibration.FillInCalibration;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.population.Estimates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a survey fit found. The parameters and the rows may be shown to anyone, since the {@link
 * Withholding} has been applied to them. The posteriors and the estimates are whole.
 *
 * @param posterior the draws that the estimates rest on
 * @param unweighted those of the chains, which the checks judge; the same unless the fit is
 *     weighted
 * @param calibrations those of every draw, if the fill-in is calibrated
 * @param calibration the mean of those
 * @param estimates the draws behind the rows, if there is a population
 * @param verdict on the parameters and the estimates together
 * @param notes findings that need no warning
 */
public record Results(
    Job job,
    Posterior posterior,
    Posterior unweighted,
    @Nullable FillInCalibration calibrations,
    List<Summary> parameters,
    @Nullable DrawCalibration calibration,
    @Nullable Estimates estimates,
    List<EstimateRow> rows,
    Verdict verdict,
    List<String> notes,
    List<String> warnings) {

  /** Deleted residuals and the checks, which the estimates do not wait for. */
  public Assessment assess() {
    return job.assess(this);
  }

  /** The draws of a row, chain after chain. They are NaN if it is withheld. */
  public double[] draws(EstimateRow row) {
    double[] draws = Objects.requireNonNull(estimates).draws(row.index());
    if (row.isWithheld()) {
      Arrays.fill(draws, Double.NaN);
    }
    return draws;
  }

  /** Which estimates are withheld or left out of the rows, by their places among the targets. */
  public IntPredicate withheldEstimates() {
    BitSet shown = new BitSet();
    rows.forEach(row -> shown.set(row.index(), !row.isWithheld()));
    return place -> !shown.get(place);
  }

  /** Which parameters are withheld, by their places in a draw. */
  public IntPredicate withheldParameters() {
    return job.withholding()::withholdsParameter;
  }

  /** What the estimates rest on, a sentence or two each. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>(new JobDescription(job).data(notes));
    lines.add(
        "Draws: %d chains of %d, one sweep in %d kept."
            .formatted(posterior.chains(), posterior.drawsPerChain(), posterior.thin()));
    lines.addAll(Reliability.describe(rows, job.specification().report().cvLimit()));
    lines.addAll(job.withholding().describe(rows));
    return lines;
  }
}
