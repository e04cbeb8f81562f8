package dev.canvass.sampler.covariance;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.CovariancePrior;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The model's priors.
 *
 * @param effects the prior of each term's Delta
 * @param responseScales each response's reference scale A
 * @param columnScales {@code [term][column]}: what divides A for a column of Z
 * @param fixedScales the same for each column of X
 * @param coefficientPrecisions each coefficient's prior is normal about 0 with this precision, and
 *     flat where that is 0
 */
public record Priors(
    List<CovariancePrior> effects,
    CovariancePrior unit,
    double[] responseScales,
    double[][] columnScales,
    double[] fixedScales,
    double[] coefficientPrecisions) {
  /** The prior sd of a family's slope, in units of A over its column's sd. */
  private static final double SLOPE_SD = 2.5;

  public static final double FURTHER_INTERCEPT_SD = 5;

  /** With the scales that the sample suggests. */
  public static Priors of(List<CovariancePrior> effects, CovariancePrior unit, Sample sample) {
    double[] responseScales = new double[sample.y().length];
    Arrays.setAll(
        responseScales,
        response ->
            sample
                .scales()
                .get(response)
                .referenceScale(
                    sample
                        .observedRows(response)
                        .mapToDouble(row -> sample.netOfOffset(response, row))
                        .toArray()));
    return new Priors(
        effects,
        unit,
        responseScales,
        sample.terms().stream().map(term -> scales(term.z())).toArray(double[][]::new),
        scales(sample.x()),
        coefficientPrecisions(sample, responseScales));
  }

  /** Each column's sd, or the size of a constant one. */
  private static double[] scales(double[][] columns) {
    return Arrays.stream(columns)
        .mapToDouble(z -> Moments.sd(z) > 0 ? Moments.sd(z) : Math.abs(z[0]))
        .toArray();
  }

  /** (s / 2.5 A)^2 under a family, where s is the column's sd over the response's sampled units. */
  private static double[] coefficientPrecisions(Sample sample, double[] responseScales) {
    Layout layout = sample.layout();
    double[] precisions = new double[layout.coefficients()];
    for (int equation = 0; equation < layout.equations(); equation++) {
      int response = layout.responseOfEquation(equation);
      if (layout.hasResidual(response)) {
        continue;
      }
      int[] rows = sample.observedRows(response).toArray();
      double[] units = sample.trials(response, rows);
      double sd = SLOPE_SD * (layout.isFirstPredictor(equation) ? responseScales[response] : 1);
      for (int column = 0; column < sample.x().length; column++) {
        precisions[layout.coefficient(equation, column)] =
            variance(Vectors.pick(sample.x()[column], rows), units) / (sd * sd);
      }
      int intercept = layout.fixedColumns().indexOf(Layout.INTERCEPT);
      if (!layout.isFirstPredictor(equation) && intercept >= 0) {
        precisions[layout.coefficient(equation, intercept)] =
            1 / furtherInterceptVariance(sample.x());
      }
    }
    return precisions;
  }

  /**
   * The data need not bound a further predictor's intercept, so it has a proper prior. That allows
   * for all that the slopes' priors let them add at the columns' means.
   */
  private static double furtherInterceptVariance(double[][] columns) {
    double variance = FURTHER_INTERCEPT_SD * FURTHER_INTERCEPT_SD;
    for (double[] x : columns) {
      variance += Moments.sd(x) > 0 ? Math.pow(SLOPE_SD * Moments.mean(x) / Moments.sd(x), 2) : 0;
    }
    return variance;
  }

  /** It is measured from the first value, so that a constant's is exactly 0. */
  private static double variance(double[] x, double[] frequencies) {
    double n = Vectors.sum(frequencies, 0, x.length);
    double[] gaps = Arrays.stream(x).map(value -> value - x[0]).toArray();
    double mean = Vectors.dot(gaps, frequencies, x.length) / n;
    Arrays.setAll(gaps, i -> (gaps[i] - mean) * (gaps[i] - mean));
    return Vectors.dot(gaps, frequencies, x.length) / (n - 1);
  }

  /** An equation's A, which is 1 for a family's further predictor. */
  public double scale(Layout layout, int equation) {
    return layout.isFirstPredictor(equation)
        ? responseScales[layout.responseOfEquation(equation)]
        : 1;
  }

  public double[] unitScales(Layout layout) {
    return Arrays.stream(layout.outcomesOfBlock(0))
        .mapToDouble(outcome -> responseScales[layout.responseOf(outcome)])
        .toArray();
  }

  public double[] effectScales(Layout layout, int term) {
    return IntStream.range(0, layout.equations())
        .boxed()
        .flatMapToDouble(
            equation ->
                Arrays.stream(columnScales[term]).map(scale -> scale(layout, equation) / scale))
        .toArray();
  }

  /** Whether a term's prior puts infinite mass on singular matrices. */
  public boolean mayCollapse(int term) {
    return effects.get(term).equals(CovariancePrior.jeffreys());
  }
}
