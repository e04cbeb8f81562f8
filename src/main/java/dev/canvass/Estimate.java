package dev.canvass;

import dev.canvass.fit.EstimateRow;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * The posterior of one population quantity or change: a row of estimates.csv. A label that does not
 * apply is empty, and a number NaN.
 */
public final class Estimate {
  private final EstimateRow row;
  private final Supplier<double[]> draws;
  private final DoubleSupplier shrinkage;

  Estimate(EstimateRow row, Supplier<double[]> draws, DoubleSupplier shrinkage) {
    this.shrinkage = shrinkage;
    this.row = row;
    this.draws = draws;
  }

  /** All its labels in one, such as {@code mean[workup,region=West,1978 to 1983]}. */
  public String name() {
    return row.target().name();
  }

  public String response() {
    return row.target().response();
  }

  public String statistic() {
    return row.target().indicator().name();
  }

  /** The column of domains. */
  public String by() {
    return row.target().by();
  }

  public String domain() {
    return row.target().domain();
  }

  public String occasion() {
    return row.target().occasion();
  }

  /** The occasion that a change starts from. */
  public String baseline() {
    return row.target().baseline();
  }

  /**
   * The posterior mean. An adaptive fit gives the median where a few draws would decide the mean.
   */
  public double estimate() {
    return row.estimate();
  }

  public double sd() {
    return row.sd();
  }

  /** The lower end of the equal-tailed 95% interval. */
  public double lower() {
    return row.lower();
  }

  public double upper() {
    return row.upper();
  }

  /** The Monte Carlo standard error of the estimate. */
  public double mcse() {
    return row.mcse();
  }

  public double sampleSize() {
    return row.target().sampleSize();
  }

  public double populationSize() {
    return row.target().populationSize();
  }

  /** The design-based estimate from the domain's own sample. */
  public double direct() {
    return row.direct().estimate();
  }

  public double directStandardError() {
    return row.direct().standardError();
  }

  /**
   * In an area-level fit, the weight that one area's estimate gives to the other areas, and not to
   * its direct estimate. It waits for the fit's checks.
   */
  public double shrinkage() {
    return shrinkage.getAsDouble();
  }

  /** The direct estimate's variance over the model's. */
  public double precisionGain() {
    return row.precisionGain();
  }

  /**
   * Whether its coefficient of variation passes the limit; for a change, whether either level's
   * does.
   */
  public boolean unreliable() {
    return row.unreliable();
  }

  /**
   * Why some figures are NaN, as in the column {@code withheld}; empty if none is withheld. See
   * {@link Survey#leastRespondents}.
   */
  public String withheld() {
    return row.withheld().reason();
  }

  /** The estimate before a benchmark. */
  public double unadjusted() {
    return row.unadjusted().estimate();
  }

  /**
   * Its draws, chain after chain, in step with every other estimate's. They are never withheld. A
   * closed form has none.
   */
  public double[] draws() {
    return draws.get();
  }

  @Override
  public String toString() {
    return row.isWithheld()
        ? name() + " is withheld"
        : String.format(
            Locale.ROOT,
            "%s = %.6g (sd %.3g, 95%% from %.6g to %.6g)",
            name(),
            estimate(),
            sd(),
            lower(),
            upper());
  }
}
