package dev.canvass.check;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.check.finding.Tail;
import dev.canvass.check.prediction.DeletedUnit;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Normal;
import java.util.List;

/** Checks of one response's deleted residuals: how many lie beyond 3, and how far the farthest. */
final class Outliers {
  private static final double EXPECTED = 2 * Normal.cdf(-DeletedUnit.OUTLIER);

  /** A residual stands alone, and not in a long tail, if it is this many times the next. */
  private static final double APART = 1.5;

  private Outliers() {}

  static Subject ofCount(String response) {
    return new Subject(CheckKind.OUTLIERS, response, "count", "");
  }

  static List<Evidence> of(
      SampleTable table, LeaveOneOut leaveOneOut, int response, Remedy remedy) {
    String name = table.sample().layout().responses().get(response);
    int n = 0;
    int beyond = 0;
    int farthestRow = 0;
    double farthest = 0;
    double leastTail = 1;
    double next = 0;
    for (DeletedUnit unit : leaveOneOut.units()) {
      for (int item = 0; item < unit.unit().items(); item++) {
        if (unit.unit().response()[item] != response) {
          continue;
        }
        n++;
        beyond += unit.isOutlier(item) ? 1 : 0;
        double distance = Math.abs(unit.residual()[item]);
        next = Math.max(next, Math.min(distance, farthest));
        if (distance > farthest) {
          farthest = distance;
          farthestRow = unit.unit().row()[item];
          // The pit knows that a small sample has long tails, but not that a panel's items are
          // whitened.
          leastTail =
              Math.max(
                  Normal.cdf(-distance),
                  unit.unit().items() > 1 ? 0 : Math.min(unit.pit()[item], 1 - unit.pit()[item]));
        }
      }
    }
    double lone = Math.log1p(Math.max(0, farthest * farthest - 2 * Math.log(n)) / n);
    return List.of(
        new Evidence(
            ofCount(name),
            Tail.ofBinomial(beyond, n, EXPECTED),
            (double) beyond / n,
            Evidence.Bearing.SYMPTOM.unless(beyond < 2 * EXPECTED * n),
            "Of the %d deleted residuals of %s, %d are outliers beyond 3, where the model expects %s."
                .formatted(n, name, beyond, Advice.number(EXPECTED * n)),
            remedy),
        new Evidence(
            new Subject(CheckKind.OUTLIERS, name, "largest", ""),
            Math.min(1, 2 * leastTail * n),
            lone,
            (farthest > APART * next ? Evidence.Bearing.CAUSE : Evidence.Bearing.SYMPTOM)
                .unless(lone < Evidence.SLIGHT),
            "In row %d of the sample, %s is an outlier: it lies %s standard deviations from its prediction."
                .formatted(
                    table.table().rowNumber(farthestRow),
                    name,
                    farthest > Assessment.LARGEST_RESIDUAL_SHOWN
                        ? "over " + Advice.number(Assessment.LARGEST_RESIDUAL_SHOWN)
                        : Advice.number(farthest)),
            Remedy.of(
                "Look up that row in residuals.csv, and correct any of its values that is"
                    + " wrong.")));
  }
}
