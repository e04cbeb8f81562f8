package dev.canvass.job;

import dev.canvass.formula.Formula;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.family.Binomial;
import dev.canvass.model.family.ResponseSettings;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
      ResponseSettings.PLAIN.withFamily(new Binomial());

  private BinomialResponse() {}

  /** Returns a note if it takes two columns for successes and failures. */
  static Optional<String> settle(Settings settings, Table sample, Consumer<String> warnings) {
    Optional<String> note = Optional.empty();
    if (countsFailures(settings, sample, warnings)) {
      List<Expression> left = settings.formula.left();
      note =
          Optional.of(
              "Read as successes and failures: %s and %s."
                  .formatted(left.get(0).label(), left.get(1).label()));
      settings.formula = Formula.parse(Rewriting.withFailuresAsTrials(settings.formula));
    }
    if (settings.formula.trials().isPresent()) {
      String name = settings.formula.responses().get(0);
      if (settings
          .responses
          .getOrDefault(name, ResponseSettings.PLAIN)
          .equals(ResponseSettings.PLAIN)) {
        settings.responses.put(name, BINOMIAL);
      }
      // R gives its family to every column of the left side.
      for (String column : settings.formula.responseColumns()) {
        if (!column.equals(name) && settings.responses.remove(column, BINOMIAL)) {
          settings.captions.remove(column);
        }
      }
    }
    return note;
  }

  private static boolean countsFailures(
      Settings settings, Table sample, Consumer<String> warnings) {
    List<Expression> left = settings.formula.left();
    List<String> names = settings.formula.responses();
    if (left.size() != 2
        || !(left.get(0) instanceof Expression.Name)
        || !BINOMIAL.equals(settings.responses.get(names.get(0)))) {
      return false;
    }
    List<Column> columns = names.stream().map(sample::column).toList();
    boolean severalSuccesses = hasValue(columns.get(0), value -> value > 1);
    if (!settings.responses.containsKey(names.get(1))) {
      if (!severalSuccesses && left.get(1) instanceof Expression.Name && isCount(columns.get(1))) {
        warnings.accept(
            "\"%1$s\" is never above 1, so \"%2$s\" is fitted as a second, normal response. If it counts the failures of \"%1$s\", give it family = \"binomial\" too. Otherwise give it family = \"normal\"."
                .formatted(names.get(0), names.get(1)));
      }
      return severalSuccesses;
    }
    if (!BINOMIAL.equals(settings.responses.get(names.get(1)))) {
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
