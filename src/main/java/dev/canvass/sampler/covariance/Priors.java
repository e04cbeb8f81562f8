package dev.canvass.sampler.covariance;

import dev.canvass.diagnostics.Moments;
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
 * @param coefficientPrecision tau in beta ~ N(0, I / tau). Fits use 0, the flat prior; calibration
 *     studies need a proper one.
 */
public record Priors(
    List<CovariancePrior> effects,
    CovariancePrior unit,
    double[] responseScales,
    double[][] columnScales,
    double coefficientPrecision) {
  /** With a flat prior on the coefficients, and the reference scales that the sample suggests. */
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
    return new Priors(effects, unit, responseScales, columnScales, 0);
  }

  public double[] unitScales(Layout layout) {
    return IntStream.range(0, layout.blockSize())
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
