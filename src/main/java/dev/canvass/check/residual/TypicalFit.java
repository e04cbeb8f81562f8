package dev.canvass.check.residual;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One value of each unknown that the tests of the residuals hold fixed. Under a true model, a
 * posterior draw of the latent values and the levels' variances leaves the residuals normal, as
 * their means would not.
 *
 * @param draw the last draw, with typical values of the parameters
 * @param delta each term's in that draw
 * @param beta the mean coefficients
 * @param latent {@code [response][row]}; NaN where missing, and under a family the values
 *     themselves
 * @param fitted the fixed terms at the mean coefficients, likewise
 */
record TypicalFit(
    double[] draw, double[][] delta, double[] beta, double[][] latent, double[][] fitted) {
  private static final int MOST_DRAWS = 400;

  static TypicalFit of(Posterior posterior) {
    Sample sample = posterior.sample();
    DrawLayout places = posterior.places();
    int last = posterior.draws() - 1;
    int[] draws =
        IntStream.range(0, Math.min(MOST_DRAWS, last + 1))
            .map(i -> (int) ((long) i * (last + 1) / Math.min(MOST_DRAWS, last + 1)))
            .toArray();
    double[] typical =
        IntStream.range(0, places.parameters() + places.extras())
            .mapToDouble(posterior.at(last))
            .toArray();
    double[][] sigma = new double[sample.layout().blocks()][];
    // The sample identifies only the product of Sigma and the levels' variances.
    Arrays.setAll(
        sigma,
        block ->
            typical(
                draws,
                draw -> {
                  double[] matrix = posterior.sigma(draw, block);
                  Vectors.scale(
                      matrix,
                      Math.exp(meanLogVariance(posterior, draw) - meanLogVariance(posterior, last)),
                      matrix.length);
                  return matrix;
                }));
    double[][] delta = new double[sample.terms().size()][];
    Arrays.setAll(delta, term -> typical(draws, draw -> posterior.delta(draw, term)));
    for (int block = 0; block < sigma.length; block++) {
      setTriangle(typical, places.sigma(block, 0, 0), sigma[block], sample.layout().blockSize());
    }
    for (int term = 0; term < delta.length; term++) {
      setTriangle(typical, places.delta(term, 0, 0), delta[term], sample.layout().effects(term));
    }
    IntStream.concat(
            Arrays.stream(sample.layout().autoregressiveTerms()).map(places::rho),
            IntStream.range(0, sample.layout().equations())
                .flatMap(equation -> Arrays.stream(places.familyParameters(equation))))
        .forEach(place -> typical[place] = posterior.median(place));
    IntStream.concat(
            IntStream.range(0, sample.layout().coefficients()),
            IntStream.range(0, sample.spread().w().length).map(places::spreadSlope))
        .forEach(place -> typical[place] = posterior.mean(place));
    double[][] latent = new double[sample.y().length][sample.rows()];
    for (int r = 0; r < latent.length; r++) {
      int response = r;
      ResponseScale scale = posterior.scale(last, response);
      Arrays.setAll(
          latent[r],
          row ->
              sample.isLatent(response, row)
                  ? posterior.get(last, places.latent(response, row))
                  : scale.hasResidual()
                      ? scale.toLatent(sample.y()[response][row])
                      : sample.total(response, row));
    }
    double[] beta = Arrays.copyOf(typical, sample.layout().coefficients());
    return new TypicalFit(typical, delta, beta, latent, fitted(sample, beta));
  }

  private static void setTriangle(double[] draw, int start, double[] matrix, int order) {
    for (int i = 0; i < matrix.length; i++) {
      draw[start + ParameterArray.inTriangle(i / order, i % order)] = matrix[i];
    }
  }

  private static double[][] fitted(Sample sample, double[] beta) {
    Layout layout = sample.layout();
    double[][] fitted = new double[sample.y().length][sample.rows()];
    for (int response = 0; response < fitted.length; response++) {
      for (int row = 0; row < sample.rows(); row++) {
        int equation = layout.equationOf(layout.outcome(sample.occasion()[row], response));
        for (int c = 0; c < sample.x().length; c++) {
          fitted[response][row] += sample.x()[c][row] * beta[layout.coefficient(equation, c)];
        }
      }
    }
    return fitted;
  }

  private static double meanLogVariance(Posterior posterior, int draw) {
    return IntStream.range(0, posterior.sample().spread().levels().size())
        .mapToDouble(
            level -> Math.log(posterior.get(draw, posterior.places().spreadVariance(level))))
        .average()
        .orElse(0);
  }

  /** The median sds with the mean correlations: few levels leave the variances no mean. */
  private static double[] typical(int[] draws, IntFunction<double[]> matrixAt) {
    List<double[]> matrices = Arrays.stream(draws).mapToObj(matrixAt).toList();
    int n = (int) Math.round(Math.sqrt(matrices.get(0).length));
    double[] sds = new double[n];
    Arrays.setAll(
        sds,
        i ->
            Math.sqrt(
                Moments.quantile(
                    Moments.sorted(
                        matrices.stream().mapToDouble(matrix -> matrix[i * n + i]).toArray()),
                    0.5)));
    double[] typical = new double[n * n];
    for (double[] matrix : matrices) {
      for (int i = 0; i < typical.length; i++) {
        int a = i / n;
        int b = i % n;
        typical[i] +=
            sds[a]
                * sds[b]
                * matrix[i]
                / Math.sqrt(matrix[a * n + a] * matrix[b * n + b])
                / draws.length;
      }
    }
    return typical;
  }
}
