package dev.canvass.sampler.covariance;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sample.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The model's priors.
 *
 * @param effects the prior of each term's Delta
 * @param responseScales each response's reference scale A
 * @param columnScales {@code [term][column]}: what divides A for a column of Z
 * @param coefficientPrecisions each coefficient's prior is normal about 0 with this precision, and
 *     flat where that is 0
 */
public record Priors(
    List<CovariancePrior> effects,
    CovariancePrior unit,
    double[] responseScales,
    double[][] columnScales,
    double[] coefficientPrecisions) {
  /** Of a discrete response's coefficient, times its column's sd. */
  private static final double SLOPE_SD = 2.5;

  /** With the scales that the sample suggests. */
  public static Priors of(List<CovariancePrior> effects, CovariancePrior unit, Sample sample) {
    double[] responseScales = new double[sample.y().length];
    Arrays.setAll(
        responseScales,
        response ->
            sample
                .family(response)
                .referenceScale(
                    sample
                        .observedRows(response)
                        .mapToDouble(row -> sample.netOfOffset(response, row))
                        .toArray()));
    double[][] columnScales =
        sample.terms().stream()
            .map(
                term ->
                    Arrays.stream(term.z())
                        .mapToDouble(z -> Moments.sd(z) > 0 ? Moments.sd(z) : Math.abs(z[0]))
                        .toArray())
            .toArray(double[][]::new);
    return new Priors(effects, unit, responseScales, columnScales, coefficientPrecisions(sample));
  }

  /** (s / 2.5)^2 for a discrete response, where s is the column's sd over its sampled units. */
  private static double[] coefficientPrecisions(Sample sample) {
    Layout layout = sample.layout();
    double[] precisions = new double[layout.coefficients()];
    for (int response : layout.discrete().keySet()) {
      int[] rows = sample.observedRows(response).toArray();
      double[] units = sample.trials(response, rows);
      for (int column = 0; column < sample.x().length; column++) {
        double variance = variance(Vectors.pick(sample.x()[column], rows), units);
        for (int equation = response;
            equation < layout.equations();
            equation += sample.y().length) {
          precisions[layout.coefficient(equation, column)] = variance / (SLOPE_SD * SLOPE_SD);
        }
      }
    }
    return precisions;
  }

  /** It is measured from the first value, so that a constant's is exactly 0. */
  private static double variance(double[] x, double[] frequencies) {
    double n = Vectors.sum(frequencies, 0, x.length);
    double[] gaps = Arrays.stream(x).map(value -> value - x[0]).toArray();
    double mean = Vectors.dot(gaps, frequencies, x.length) / n;
    Arrays.setAll(gaps, i -> (gaps[i] - mean) * (gaps[i] - mean));
    return Vectors.dot(gaps, frequencies, x.length) / (n - 1);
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
                Arrays.stream(columnScales[term])
                    .map(scale -> responseScales[layout.responseOf(equation)] / scale))
        .toArray();
  }

  /** Whether a term's prior puts infinite mass on singular matrices. */
  public boolean mayCollapse(int term) {
    return effects.get(term).equals(CovariancePrior.jeffreys());
  }
}
