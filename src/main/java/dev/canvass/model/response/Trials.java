package dev.canvass.model.response;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.Variable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** The number of units in each row of a binomial response: a column, a constant or a formula. */
public record Trials(Expression expression) {
  /** The column's name, or else the expression as it is written. */
  public String label() {
    return expression instanceof Expression.Name name ? name.column() : expression.label();
  }

  public List<String> columns() {
    return expression.columns().distinct().toList();
  }

  /** Whether a table has all the columns that the trials are computed from. */
  public boolean areGivenBy(Table table) {
    return expression.columns().allMatch(name -> table.find(name).isPresent());
  }

  /** Each row's trials, with NaN where a cell that they need is missing. */
  double[] values(Table table) {
    return Variable.response(expression, new Constants(table)).apply(table);
  }

  /** Refuses the rows that offend, if any do. The text continues after the row's trials. */
  public void refuse(Table table, IntPredicate offends, IntFunction<String> causeAndRemedy) {
    if (expression instanceof Expression.Name name) {
      table.column(name.column()).refuse(offends, causeAndRemedy);
    } else {
      table.refuse(offends, row -> "the value of " + label() + " " + causeAndRemedy.apply(row));
    }
  }

  /** Refuses a missing cell in the rows that have a count of some response. */
  void requireBeside(Table table, String response, double[] counts) {
    for (String name : columns()) {
      Column column = table.column(name);
      column.refuse(
          row -> column.isMissing(row) && !Double.isNaN(counts[row]),
          row ->
              "is missing, where \"%s\" has a count. Fill it in, since it gives the row's number of trials."
                  .formatted(response));
    }
  }
}
