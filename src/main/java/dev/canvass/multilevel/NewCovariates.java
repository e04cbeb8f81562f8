package dev.canvass.multilevel;

import dev.canvass.data.table.Table;
import dev.canvass.numerics.hull.ColumnRanges;
import java.util.List;

/** The numeric covariates of new rows, beside their training {@link ColumnRanges}. */
public final class NewCovariates {
  private final List<String> names;
  private final ColumnRanges ranges;
  private final double[][] values;

  public NewCovariates(ModelFrame frame, Table newRows) {
    names = frame.numericCovariates();
    ranges = new ColumnRanges(frame.covariates(frame.table()));
    values = frame.covariates(newRows);
  }

  /** Those that are beyond their range in most of these rows. */
  public List<String> beyond(int... rows) {
    return ranges.mostlyBeyond(values, rows).mapToObj(names::get).toList();
  }
}
