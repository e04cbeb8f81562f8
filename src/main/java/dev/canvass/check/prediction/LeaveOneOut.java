package dev.canvass.check.prediction;

import dev.canvass.design.Direct;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Normal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Every sampled unit predicted from the others, by importance sampling over the posterior draws.
 *
 * @param units in the order of their first rows
 */
public record LeaveOneOut(Sample sample, List<DeletedUnit> units, int draws) {
  public static LeaveOneOut of(
      Posterior posterior, Refits.Sampling sampling, int threads, DoubleConsumer listener) {
    DeletedUnit[] deleted =
        new Reweighting(
                posterior, Reweighting.unitsOf(posterior.sample()), Reweighting.Listener.NONE)
            .deleteAll(threads, listener);
    Refits.mend(deleted, posterior, sampling, threads);
    return new LeaveOneOut(posterior.sample(), List.of(deleted), posterior.draws());
  }

  /** How many chains may be refitted side by side. */
  public static int refitsAtOnce(int threads) {
    return Math.min(threads, Refits.MOST);
  }

  /** The expected log predictive density, on the original scale. */
  public Elpd elpd() {
    return Elpd.of(units.stream().mapToDouble(DeletedUnit::logCpo).toArray());
  }

  /**
   * The weight that an area's estimate gives to its prediction from the others, and not to its
   * direct estimate: the share of the deleted variance that is sampling error. It is NaN for any
   * other domain.
   */
  public double shrinkage(Direct direct) {
    if (direct.row() < 0) {
      return Double.NaN;
    }
    DeletedUnit area = units.get(direct.row());
    int item = Arrays.binarySearch(area.unit().response(), direct.response());
    double error = sample.errors()[direct.response()][direct.row()];
    ResponseScale scale = sample.scales().get(direct.response());
    if (!scale.hasEffectiveSizes()) {
      return Math.pow(error / area.sd()[item], 2);
    }
    // The sampling variance is E v(p) / n. For a share, E v(p) = v(E p) - var p, and the deleted
    // variance is var p plus the sampling variance. A size of 1 cannot tell the two apart.
    double size = sample.size(direct.response(), direct.row());
    double mean = area.predictor()[item];
    double variance = area.sd()[item] * area.sd()[item];
    double sampling =
        scale.greatest() == 1 ? (mean * (1 - mean) - variance) / (size - 1) : mean / size;
    return Math.abs(size - 1) < 1e-6 && scale.greatest() == 1 ? Double.NaN : sampling / variance;
  }

  /** The findings, in a sentence or two each. */
  public List<String> describe() {
    int values = units.stream().mapToInt(unit -> unit.unit().items()).sum();
    long outliers =
        units.stream()
            .mapToLong(
                unit -> IntStream.range(0, unit.unit().items()).filter(unit::isOutlier).count())
            .sum();
    long unreliable = units.stream().filter(unit -> unit.isUnreliable(draws)).count();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "Leave-one-out elpd on the original scale: %.1f, with standard error %.1f.",
            elpd().estimate(),
            elpd().standardError()));
    lines.add(
        String.format(
            Locale.ROOT,
            "Deleted residuals beyond 3: %d of %d, where the model expects %.1f.",
            outliers,
            values,
            2 * values * Normal.cdf(-DeletedUnit.OUTLIER)));
    long refitted = units.stream().filter(DeletedUnit::refitted).count();
    if (refitted > 0) {
      lines.add(
          "Influential units whose residuals come from refits without them: %d."
              .formatted(refitted));
    }
    if (unreliable > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Units with a Pareto k over %.2f, whose residuals and share of the elpd are"
                  + " unreliable: %d. Refit without such a unit to see its influence.",
              Math.floor(100 * ParetoSmoothing.limit(draws)) / 100,
              unreliable));
    }
    return lines;
  }
}
