package dev.canvass.model.sample;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Coding;
import dev.canvass.formula.Terms;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.LogExposure;
import dev.canvass.model.response.ResponseScale;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The sum of a formula's offsets in any table. Where every response is a count with a log link, the
 * offset is the logarithm of an exposure, and that exposure may be 0.
 */
public final class Offset {
  /**
   * The offset of a row without exposure. Its exponential is exactly 0, and unlike the logarithm of
   * 0 it can be averaged over a cell and multiplied by a count of 0.
   */
  private static final double NO_EXPOSURE = -1e6;

  final Coding coding;

  private final Constants constants;

  /** The parts of the offset that are logarithms of exposures. */
  private final List<Expression> exposures;

  Offset(Terms terms, List<ResponseScale> scales, Table table, Constants constants) {
    this.coding = new Coding(terms, table, constants);
    this.constants = constants;
    this.exposures =
        scales.stream().allMatch(ResponseScale::hasLogLink)
            ? terms.terms().stream().flatMap(List::stream).toList()
            : List.of();
  }

  /** The rows whose exposure is 0, and whose counts are therefore 0. */
  public BitSet unexposed(Table table) {
    BitSet rows = new BitSet();
    exposures.forEach(part -> rows.or(LogExposure.rowsWithNone(part, table, constants)));
    return rows;
  }

  /** Each row's offset; empty if the model has none. */
  double[] sum(Table table) {
    BitSet unexposed = unexposed(table);
    if (unexposed.isEmpty()) {
      return coding.sum(table);
    }
    int[] rows = others(unexposed, table);
    double[] exposed = rows.length == 0 ? new double[0] : coding.sum(table.select(rows));
    double[] sum = new double[table.rows()];
    Arrays.fill(sum, NO_EXPOSURE);
    IntStream.range(0, rows.length).forEach(i -> sum[rows[i]] = exposed[i]);
    return sum;
  }

  /** Refuses a table that {@link #sum} would refuse. */
  void check(Table table) {
    BitSet unexposed = unexposed(table);
    if (unexposed.isEmpty()) {
      coding.check(table);
    } else if (unexposed.cardinality() < table.rows()) {
      coding.check(table.select(others(unexposed, table)));
    }
  }

  /** Refuses a positive count in a row without exposure. */
  public void requireNoCases(Table table, ResponseScale scale) {
    BitSet unexposed = unexposed(table);
    if (unexposed.isEmpty()) {
      return;
    }
    double[] counts = scale.values(table);
    table
        .column(scale.name())
        .refuse(
            row -> unexposed.get(row) && counts[row] > 0,
            row ->
                "is a count of cases in a row whose exposure is 0, where there can be none. Correct the count, or the exposure in %s."
                    .formatted(
                        String.join(" + ", exposures.stream().map(Expression::label).toList())));
  }

  /**
   * The sample's rows that have an exposure. The others have a likelihood of 1 whatever the
   * parameters are, so the fit leaves them out.
   */
  int[] exposedRows(Table sample, List<ResponseScale> scales, Consumer<String> warnings) {
    scales.forEach(scale -> requireNoCases(sample, scale));
    BitSet unexposed = unexposed(sample);
    if (unexposed.cardinality() == sample.rows()) {
      throw sample.problem(0, "the exposure is 0, as it is in every row. Check the offset.");
    }
    if (!unexposed.isEmpty()) {
      warnings.accept(
          "%d rows of %s (first at row %d) have no exposure and no cases. They tell the model nothing, and count with 0 cases in every estimate."
              .formatted(
                  unexposed.cardinality(),
                  sample.source(),
                  sample.rowNumber(unexposed.nextSetBit(0))));
    }
    return others(unexposed, sample);
  }

  private static int[] others(BitSet rows, Table table) {
    return IntStream.range(0, table.rows()).filter(row -> !rows.get(row)).toArray();
  }
}
