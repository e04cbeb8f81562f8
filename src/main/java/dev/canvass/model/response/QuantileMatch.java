package dev.canvass.model.response;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.NormalMixture;
import dev.canvass.numerics.math.Vectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The transformation under which a normal model gives some weighted units the distribution that
 * their values have:
 *
 * <pre>
 * g(y) = G^-1(F(y)),   F(y) = sum of a_i [y_i <= y],   G(t) = sum of a_i Phi((t - eta_i) / sd_i)
 * </pre>
 *
 * <p>It is exact at the cuts of the {@link ValueBins}, where G^-1 is interpolated in normal scores.
 * In each tail g is linear in the {@link BaseScale}, with the slope that gives the tail its
 * weighted mean on that scale.
 */
public final class QuantileMatch {
  /**
   * Shares are kept this far from 0 and 1, which is beyond the error of {@link Normal#roughCdf}.
   */
  private static final double LEAST_SHARE = 1e-9;

  /**
   * A gap between cuts of more than so many sds of the latent values is split, into at most {@link
   * #MOST_PARTS}.
   */
  private static final double WIDEST_GAP = 0.5;

  private static final int MOST_PARTS = 4;

  /** What the model expects of all sampled units, without their other outcomes and given them. */
  private record Control(NormalMixture marginal, NormalMixture given) {}

  private final ValueBins bins;
  private final ResponseScale scale;

  /** Those of the binned values, which add up to 1. */
  private final double[] weights;

  private final NormalMixture model;
  private final @Nullable Control control;

  /** The units whose latent values the grid must span. */
  private final LatentUnits spanned;

  private QuantileMatch(
      ValueBins bins,
      ResponseScale scale,
      LatentUnits units,
      LatentUnits spanned,
      @Nullable Control control) {
    this.bins = bins;
    this.scale = scale;
    this.weights = units.weights();
    this.model = units.mixture();
    this.control = control;
    this.spanned = spanned;
  }

  /** The units are those of the binned values, on the latent scale of {@code scale}. */
  public static Knots of(ValueBins bins, ResponseScale scale, LatentUnits units) {
    LatentUnits own = units.normalised(scale.base());
    return new QuantileMatch(bins, scale, own, own, null).knots();
  }

  /**
   * The match where some sampled units lack the outcome. The respondents are then compared with
   * what their other outcomes imply. So that those outcomes' own departures from the model stay in
   * the map, the normal scores of G get those of all units, less those of all units given their
   * other outcomes. If all have responded, that leaves the plain match.
   */
  public static Knots ofRespondents(
      ValueBins bins,
      ResponseScale scale,
      LatentUnits respondentsGiven,
      LatentUnits all,
      LatentUnits allGiven) {
    BaseScale base = scale.base();
    LatentUnits marginal = all.normalised(base);
    Control control = new Control(marginal.mixture(), allGiven.normalised(base).mixture());
    return new QuantileMatch(bins, scale, respondentsGiven.normalised(base), marginal, control)
        .knots();
  }

  /** The scores that the cuts have on a scale. A match that changes nothing gives them these. */
  public static double[] scores(ValueBins bins, ResponseScale scale) {
    return bins.cuts.stream()
        .mapToDouble(cut -> scale.base().sign() * scale.toLatent(cut.beside()))
        .toArray();
  }

  private Knots knots() {
    double[] grid = grid();
    double[] expected = expectedScores(grid);
    double[] inBin = Vectors.sumByClass(weights, bins.bin, bins.cuts() + 1);
    double[] scores = new double[bins.cuts()];
    double below = 0;
    for (int cut = 0, k = 1; cut < scores.length; cut++) {
      below += inBin[cut];
      double seen = normalScore(below);
      while (k < grid.length - 1 && expected[k] < seen) {
        k++;
      }
      scores[cut] =
          grid[k - 1]
              + (grid[k] - grid[k - 1])
                  * (seen - expected[k - 1])
                  / (expected[k] - expected[k - 1]);
    }
    int last = scores.length - 1;
    return new Knots(
        bins.cuts.stream().mapToDouble(ValueBins.Cut::value).toArray(),
        scores,
        tailSlope(-1, 0, 0, scores[0]),
        tailSlope(1, last, last + 1, scores[last]));
  }

  /**
   * Where G is computed: at the cuts, within wide gaps between them, and beyond them and all means.
   */
  private double[] grid() {
    double[] cuts = scores(bins, scale);
    double[] means = spanned.means();
    double sd = Vectors.dot(spanned.weights(), spanned.sds(), means.length);
    double gap = WIDEST_GAP * Math.hypot(sd, Moments.sd(means));
    double previous = cuts[0] - gap;
    DoubleStream.Builder grid = DoubleStream.builder();
    grid.add(Math.min(previous, Vectors.min(means, 0, means.length)) - 2 * sd).add(previous);
    for (double cut : cuts) {
      if (cut > previous + 1e-6 * sd) {
        int parts = (int) Math.min(MOST_PARTS, Math.ceil((cut - previous) / gap));
        for (int part = 1; part < parts; part++) {
          grid.add(previous + (cut - previous) * part / parts);
        }
        grid.add(cut);
        previous = cut;
      }
    }
    previous += gap;
    return grid.add(previous)
        .add(Math.max(previous, Vectors.max(means, 0, means.length)) + 2 * sd)
        .build()
        .toArray();
  }

  /** The normal scores of G, which are made to rise strictly. */
  private double[] expectedScores(double[] grid) {
    double[] expected = new double[grid.length];
    for (int k = 0; k < grid.length; k++) {
      expected[k] =
          Math.max(
              expectedScore(grid[k]), k == 0 ? Double.NEGATIVE_INFINITY : expected[k - 1] + 1e-6);
    }
    return expected;
  }

  private double expectedScore(double t) {
    return normalScore(model.cdf(t))
        + (control == null
            ? 0
            : normalScore(control.marginal.cdf(t)) - normalScore(control.given.cdf(t)));
  }

  private double expectedExcess(int side, double t) {
    return model.excess(side, t)
        * (control == null ? 1 : control.marginal.excess(side, t) / control.given.excess(side, t));
  }

  /**
   * The model's mean excess beyond a cut's score, over the values' beyond the cut. A tail that is
   * one heap has no excess, and a bound takes its place.
   */
  private double tailSlope(int side, int cut, int tail, double score) {
    BaseScale base = scale.base();
    double edge = base.of(bins.cuts.get(cut).value());
    double seen = 0;
    for (int i = 0; i < weights.length; i++) {
      if (bins.bin[i] == tail) {
        seen += weights[i] * side * (base.of(scale.typical(bins.values[i])) - edge);
      }
    }
    double expected = expectedExcess(side, score);
    return seen > 0 && expected > 0 && Double.isFinite(expected) ? expected / seen : 1;
  }

  private static double normalScore(double share) {
    return Normal.quantile(Math.min(Math.max(share, LEAST_SHARE), 1 - LEAST_SHARE));
  }
}
