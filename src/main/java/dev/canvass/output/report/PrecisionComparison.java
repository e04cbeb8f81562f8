package dev.canvass.output.report;

import dev.canvass.design.Direct;
import dev.canvass.fit.EstimateRow;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.spec.CvLimit;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The model's precision and the direct estimates', for one statistic by one grouping.
 *
 * @param rows the domains' levels on all occasions
 */
record PrecisionComparison(List<EstimateRow> rows) {
  /** A standard error below this share of its estimate is 0 but for rounding. */
  private static final double RESOLUTION = 1e-10;

  /** Changes are left out, since their CVs mean nothing. */
  static List<PrecisionComparison> all(List<EstimateRow> rows) {
    return EstimateRow.bySeries(
            rows.stream()
                .filter(row -> !row.target().by().isEmpty() && !row.target().isChange())
                .filter(row -> !row.isWithheld())
                .toList())
        .stream()
        .map(PrecisionComparison::new)
        .toList();
  }

  /**
   * NaN without a usable standard error. One of 0 shows only that a few sampled values agree. So
   * does a share of 0 or 1, even where an estimated threshold lends it a slight error.
   */
  static double directCv(EstimateRow row) {
    Direct direct = row.direct();
    double size = Math.abs(direct.estimate());
    boolean isShare =
        row.target().indicator() instanceof Indicator.AtThreshold at && at.measure().isShare();
    double cv = direct.standardError() / size;
    return Double.isFinite(cv) && cv > RESOLUTION && !(isShare && size > 1 - RESOLUTION)
        ? cv
        : Double.NaN;
  }

  /** Where the CV is undefined, it lies on the side of the limit that the row's mark says. */
  static double modelCv(EstimateRow row) {
    double cv = row.coefficientOfVariation();
    return !Double.isNaN(cv) ? cv : row.unreliable() ? Double.POSITIVE_INFINITY : 0;
  }

  /** NaN if there are no values but NaN. */
  static double median(List<EstimateRow> rows, ToDoubleFunction<EstimateRow> value) {
    double[] sorted =
        rows.stream().mapToDouble(value).filter(v -> !Double.isNaN(v)).sorted().toArray();
    int n = sorted.length;
    return n == 0 ? Double.NaN : (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
  }

  String title(Wording wording) {
    return wording.byDomain(rows.get(0).target());
  }

  /** The rows that have a direct estimate with a usable standard error. */
  List<EstimateRow> compared() {
    return rows.stream().filter(row -> !Double.isNaN(directCv(row))).toList();
  }

  int unreliable() {
    return (int) rows.stream().filter(EstimateRow::unreliable).count();
  }

  /** With those that have no usable standard error, or no direct estimate at all. */
  int unreliableDirectly(CvLimit limit) {
    return (int) rows.stream().filter(row -> !(directCv(row) <= limit.value())).count();
  }
}
