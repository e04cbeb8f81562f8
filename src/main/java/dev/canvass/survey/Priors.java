package dev.canvass.survey;

import dev.canvass.diagnostics.Moments;
import dev.canvass.prior.CovariancePrior;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The model's priors.
 *
 * @param responseScales each response's reference scale A
 * @param termScales what divides A for each random term
 * @param coefficientPrecision tau in beta ~ N(0, I / tau). Fits use 0, the flat prior; calibration
 *     studies need a proper one.
 */
public record Priors(
    CovariancePrior cluster,
    CovariancePrior unit,
    double[] responseScales,
    double[] termScales,
    double coefficientPrecision) {
  /** With a flat prior on the coefficients, and the reference scales that the sample suggests. */
  public static Priors of(CovariancePrior cluster, CovariancePrior unit, Sample sample) {
    double[] responseScales = new double[sample.y().length];
    Arrays.setAll(
        responseScales,
        response ->
            Moments.sd(
                IntStream.range(0, sample.rows())
                    .filter(row -> sample.isObserved(response, row))
                    .mapToDouble(row -> sample.transformed(response, row))
                    .toArray()));
    double[] termScales =
        Arrays.stream(sample.z())
            .mapToDouble(z -> Moments.sd(z) > 0 ? Moments.sd(z) : Math.abs(z[0]))
            .toArray();
    return new Priors(cluster, unit, responseScales, termScales, 0);
  }

  double[] unitScales(Layout layout) {
    return IntStream.range(0, layout.blockSize())
        .mapToDouble(slot -> responseScales[layout.responseOf(slot)])
        .toArray();
  }

  double[] clusterScales(Layout layout) {
    int r = termScales.length;
    return IntStream.range(0, layout.effects())
        .mapToDouble(i -> responseScales[layout.responseOf(i / r)] / termScales[i % r])
        .toArray();
  }
}
