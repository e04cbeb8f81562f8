package dev.canvass.multilevel;

import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Finds new rows beyond the training range of a numeric covariate. The hull can miss them: it is an
 * ellipsoid, which reaches far past two clusters of data, and far along any covariate whose
 * coefficient is much more precise than the others.
 */
public final class Ranges {
  private final Map<String, IntPredicate> exceeded = new LinkedHashMap<>();

  public Ranges(ModelFrame frame, Table newRows) {
    for (String name : frame.numericCovariates()) {
      DoubleSummaryStatistics range =
          Arrays.stream(frame.table().column(name).numbers()).summaryStatistics();
      double[] values = newRows.column(name).numbers();
      exceeded.put(name, row -> values[row] < range.getMin() || values[row] > range.getMax());
    }
  }

  /** The covariates that are beyond their range in most of these rows. */
  public List<String> beyond(int... rows) {
    return exceeded.entrySet().stream()
        .filter(each -> 2 * Arrays.stream(rows).filter(each.getValue()).count() > rows.length)
        .map(Map.Entry::getKey)
        .toList();
  }
}
