package dev.canvass.check.prediction;

import dev.canvass.design.Direct;
import dev.canvass.model.posterior.Posterior;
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
public record LeaveOneOut(List<DeletedUnit> units, int draws) {
  public static LeaveOneOut of(
      Posterior posterior, Refits.Sampling sampling, int threads, DoubleConsumer listener) {
    DeletedUnit[] deleted =
        new Reweighting(
                posterior, Reweighting.unitsOf(posterior.sample()), Reweighting.Listener.NONE)
            .deleteAll(threads, listener);
    Refits.mend(deleted, posterior, sampling, threads);
    return new LeaveOneOut(List.of(deleted), posterior.draws());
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
    return area.shrinkage()[Arrays.binarySearch(area.unit().response(), direct.response())];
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
