package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.BestPredictor;
import dev.canvass.spec.ResponseKey;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Whether another transformation suits a response better: Box and Cox's likelihood ratio, at the
 * fit's correlations and ratios of variances. If the response's values are c t, the log likelihood
 * is n log c - (A + 2 B c + D c^2) / 2 plus t's Jacobians, where A, B and D are the products under
 * V^-1 of the other responses and t. It is taken at its best c.
 *
 * <p>Long tails inflate the ratio, so it is divided by (k - 1) / 2 for the kurtosis k that the best
 * transformation leaves.
 */
final class Transformations {
  private static final double[] LAMBDAS = {0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3};

  /**
   * A familiar transformation is advised if twice its log likelihood is within this of the best.
   */
  private static final double NEAR = 4;

  /** A smaller gain is not worth advising. */
  private static final double WORTHWHILE = 6;

  /** A few wild values must not hide a transformation that the rest need. */
  private static final double MOST_INFLATION = 5;

  /** Twice a transformation's log likelihood, and the kurtosis of its residuals. */
  private record Trial(double twiceLogLikelihood, double kurtosis) {}

  private final Sample sample;
  final int response;
  private final ResponseScale scale;
  private final int[] rows;
  private final Advice advice;
  private final boolean tried;

  /** Whether the fit has found the scale itself, as Box-Cox and an adaptive fit do. */
  private final boolean learnt;

  /** Twice the gain in log likelihood, by the keys that would make it. */
  private final Map<List<ResponseKey>, Double> gains = new LinkedHashMap<>();

  private final double inflation;
  private final double[][] ofZeros;

  /** The values are all responses' latent ones, net of a fit. */
  Transformations(
      SampleTable table, int response, boolean chosen, BestPredictor predictor, double[][] values) {
    this.sample = table.sample();
    this.response = response;
    this.scale = sample.scales().get(response);
    this.rows = sample.observedRows(response).toArray();
    this.advice = new Advice(table.roles());
    this.learnt = chosen || scale.learnsLambda();
    double[] y =
        Arrays.stream(Vectors.pick(sample.y()[response], rows))
            .map(value -> scale.typical(value) + scale.shift())
            .toArray();
    // A transformation changes the units of an offset, and the origin of a model without an
    // intercept.
    this.tried =
        !learnt
            && scale.error() == null
            && !sample.layout().hasOffset()
            && table.roles().formula().fixed().intercept()
            && Arrays.stream(y).allMatch(value -> value > 0)
            && Arrays.stream(rows).allMatch(row -> sample.censoring(response, row) == 0);
    this.ofZeros =
        tried && !sample.isGaussian()
            ? predictor.scores(new double[values.length][sample.rows()])
            : new double[0][];
    if (!tried) {
      this.inflation = 1;
      return;
    }
    double[][] others = Vectors.copy(values);
    Arrays.fill(others[response], 0);
    double[] precisions = predictor.precisions()[response];
    Trial current = trial(scale.transformation(), y, others, predictor, precisions);
    double centre = Math.exp(Moments.mean(Arrays.stream(y).map(Math::log).toArray()));
    Map<Transformation, List<ResponseKey>> candidates = new LinkedHashMap<>();
    for (double lambda : LAMBDAS) {
      candidates.put(new Transformation.BoxCox(lambda, centre), keys(lambda));
    }
    if (Arrays.stream(y).allMatch(value -> value < 1)) {
      candidates.put(new Transformation.Logit(), List.of(new ResponseKey.Transform("logit")));
    }
    Trial best = current;
    for (Map.Entry<Transformation, List<ResponseKey>> candidate : candidates.entrySet()) {
      Trial trial = trial(candidate.getKey(), y, others, predictor, precisions);
      gains.merge(
          candidate.getValue(),
          trial.twiceLogLikelihood() - current.twiceLogLikelihood(),
          Math::max);
      best = trial.twiceLogLikelihood() > best.twiceLogLikelihood() ? trial : best;
    }
    this.inflation = best.kurtosis() > 3 ? Math.min(MOST_INFLATION, (best.kurtosis() - 1) / 2) : 1;
  }

  String name() {
    return scale.name();
  }

  /** Whether another transformation may help, although the data allowed none to be tried. */
  boolean isUntried() {
    return !tried && !learnt;
  }

  Optional<Evidence> evidence() {
    double size = gain() / rows.length;
    return tried
        ? Optional.of(
            new Evidence(
                new Subject(CheckKind.TRANSFORMATION, name(), "", ""),
                2 * Normal.cdf(-Math.sqrt(gain() / inflation)),
                size,
                Evidence.Bearing.CAUSE.unless(size < Evidence.SLIGHT),
                "Another transformation of %s fits better than the %s."
                    .formatted(name(), scale.transformation().label()),
                remedy()))
        : Optional.empty();
  }

  /** What to do if the response has not the model's shape, and nothing else explains that. */
  Remedy remedy() {
    if (gain() / inflation > WORTHWHILE) {
      return advice.transform(
          scale,
          gains.entrySet().stream()
              .filter(each -> each.getValue() > gain() - NEAR)
              .max(
                  Comparator.comparingDouble(
                      each -> each.getValue() - (each.getKey().equals(keys(0.25)) ? NEAR : 0)))
              .orElseThrow()
              .getKey());
    }
    return Remedy.of(
        (isUntried() ? "" : "No other power of %s would mend that. ".formatted(name()))
            + "Check the largest residuals in residuals.csv, and look for a missing covariate."
            + (scale.error() == null
                ? " Until then, distrust shares, quantiles and Gini coefficients, and compare with"
                    + " the direct estimates."
                : " Check those areas' standard errors too, and smooth any that rest on few"
                    + " units."));
  }

  /** What to do about a skew where no transformation could be tried. */
  Remedy remedyForSkew() {
    if (scale.error() != null && !sample.layout().hasOffset()) {
      return Remedy.of(
          "Try another transform of %s: the log for a skew to the right, the logit for proportions, or the identity. Keep the fit that canvass compare favours."
              .formatted(name()));
    }
    if (sample.layout().hasOffset()) {
      return Remedy.of(
          "Try another transform of %s, such as the log for a skew to the right, and put the offset on that scale."
              .formatted(name()));
    }
    double[] sorted = Moments.sorted(Vectors.pick(sample.y()[response], rows));
    double margin = 0.1 * (Moments.quantile(sorted, 0.9) - sorted[0]);
    boolean positive = scale.typical(sorted[0]) + scale.shift() > 0;
    List<ResponseKey> keys = new ArrayList<>(keys(0.25));
    if (!positive) {
      MathContext upwards = new MathContext(2, RoundingMode.CEILING);
      keys.add(
          new ResponseKey.Shift(
              BigDecimal.valueOf(margin - sorted[0]).round(upwards).doubleValue()));
    }
    return advice.transform(scale, keys);
  }

  private double gain() {
    return gains.values().stream().filter(Double::isFinite).reduce(0.0, Math::max);
  }

  /** A power that is not familiar is left for Box-Cox to learn. */
  private static List<ResponseKey> keys(double lambda) {
    if (lambda == 0.5 || lambda == 2) {
      return List.of(new ResponseKey.Transform("power"), new ResponseKey.Lambda(lambda));
    }
    return List.of(
        new ResponseKey.Transform(lambda == 0 ? "log" : lambda == 1 ? "identity" : "box-cox"));
  }

  private Trial trial(
      Transformation g,
      double[] y,
      double[][] others,
      BestPredictor predictor,
      double[] precisions) {
    double[][] own = new double[others.length][sample.rows()];
    double origin = g.apply(y[0]);
    double logJacobian = 0;
    for (int i = 0; i < rows.length; i++) {
      own[response][rows[i]] =
          (g.increases() == scale.transformation().increases() ? 1 : -1) * (g.apply(y[i]) - origin);
      logJacobian += g.logJacobian(y[i]);
    }
    double[][] scores = predictor.scores(own);
    // A discrete response's prior gives even zeros some scores.
    for (int r = 0; r < ofZeros.length; r++) {
      Vectors.addScaled(scores[r], -1, ofZeros[r], scores[r].length);
    }
    double d = Vectors.dot(scores[response], own[response], sample.rows());
    double b =
        IntStream.range(0, others.length)
            .mapToDouble(r -> Vectors.dot(scores[r], others[r], sample.rows()))
            .sum();
    // The coefficients take up some of the values, and their share of the Jacobians.
    double n = rows.length - sample.layout().periods() * sample.x().length;
    double c = (Math.sqrt(b * b + 4 * d * n) - b) / (2 * d);
    return new Trial(
        2 * n * (Math.log(c) + logJacobian / rows.length) - 2 * b * c - d * c * c,
        kurtosis(scores[response], precisions));
  }

  private double kurtosis(double[] scores, double[] precisions) {
    double second = 0;
    double fourth = 0;
    for (int row : rows) {
      double square = scores[row] * scores[row] / precisions[row];
      second += square;
      fourth += square * square;
    }
    return rows.length * fourth / (second * second);
  }
}
