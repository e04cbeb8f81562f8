package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.family.Family;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.spec.Caption;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.ReportSettings;
import dev.canvass.spec.Specification;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/**
 * Completes the settings of a binomial response whose trials are on the formula's left side.
 *
 * <p>Only the data tell whether {@code cbind(a, b)} is two responses, or successes and failures. In
 * the second case the formula is rewritten as {@code a | trials(a + b)}, so that a stored fit means
 * the same whichever rows it keeps.
 */
final class BinomialResponse {
  private static final ResponseSettings BINOMIAL =
      ResponseSettings.PLAIN.withFamily(Family.binomial());

  private BinomialResponse() {}

  /** Gives a note if it takes two columns for successes and failures. */
  static Specification settle(
      Specification given, Table sample, Consumer<String> notes, Consumer<String> warnings) {
    Formula formula = given.model().formula();
    if (countsFailures(given, sample, warnings)) {
      notes.accept(
          "Read as successes and failures: %s and %s."
              .formatted(formula.left().get(0).label(), formula.left().get(1).label()));
      formula = Formula.parse(Rewriting.withFailuresAsTrials(formula));
    }
    if (formula.trials().isEmpty()) {
      return given;
    }
    Map<String, ResponseSettings> responses = new LinkedHashMap<>(given.model().responses());
    Map<String, Caption> captions = new LinkedHashMap<>(given.report().captions());
    String name = formula.responses().get(0);
    if (given.model().response(name).equals(ResponseSettings.PLAIN)) {
      responses.put(name, BINOMIAL);
    }
    // R gives its family to every column of the left side.
    for (String column : formula.responseColumns()) {
      if (!column.equals(name) && responses.remove(column, BINOMIAL)) {
        captions.remove(column);
      }
    }
    return given
        .with(ModelSettings::formula, formula)
        .with(ModelSettings::responses, responses)
        .with(ReportSettings::captions, captions);
  }

  private static boolean countsFailures(
      Specification specification, Table sample, Consumer<String> warnings) {
    List<Expression> left = specification.model().formula().left();
    List<String> names = specification.model().formula().responses();
    if (left.size() != 2
        || !(left.get(0) instanceof Expression.Name)
        || !BINOMIAL.equals(specification.model().responses().get(names.get(0)))) {
      return false;
    }
    List<Column> columns = names.stream().map(sample::column).toList();
    boolean severalSuccesses = hasValue(columns.get(0), value -> value > 1);
    if (!specification.model().responses().containsKey(names.get(1))) {
      if (!severalSuccesses && left.get(1) instanceof Expression.Name && isCount(columns.get(1))) {
        warnings.accept(
            "\"%1$s\" is never above 1, so \"%2$s\" is fitted as a second, normal response. If it counts the failures of \"%1$s\", give it family = \"binomial\" too. Otherwise give it family = \"normal\"."
                .formatted(names.get(0), names.get(1)));
      }
      return severalSuccesses;
    }
    if (!BINOMIAL.equals(specification.model().responses().get(names.get(1)))) {
      return false;
    }
    boolean counts = severalSuccesses || hasValue(columns.get(1), value -> value > 1);
    if (counts && columns.stream().noneMatch(each -> hasValue(each, v -> v != 1 && v != 2))) {
      warnings.accept(
          "\"%s\" and \"%s\" are always 1 or 2, and are read as successes and failures. If they are two questions with codes for yes and no, set success for each."
              .formatted(names.get(0), names.get(1)));
    }
    return counts;
  }

  private static boolean isCount(Column column) {
    return hasValue(column, value -> value > 1)
        && !hasValue(column, value -> value < 0 || value != Math.rint(value));
  }

  private static boolean hasValue(Column column, DoublePredicate test) {
    return column.looksNumeric()
        && Arrays.stream(column.numbers()).filter(value -> !Double.isNaN(value)).anyMatch(test);
  }
}
