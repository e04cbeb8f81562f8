package dev.canvass.job;

import dev.canvass.formula.Formula;
import dev.canvass.formula.variable.CodingRules;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.tomlj.TomlArray;

/** The [contrasts] table of a model file. */
public final class ContrastsSection {
  private ContrastsSection() {}

  static void read(Section section, Settings settings) {
    for (String key : section.keys()) {
      Contrasts contrasts =
          section.value(key).orElseThrow() instanceof String name
              ? section.at(key, () -> scheme(name))
              : matrix(section.section(key).orElseThrow());
      section.at(key, () -> state(key, contrasts, settings));
    }
  }

  /** Returns the settings, with the contrasts of a column or of a call such as factor(year). */
  public static Settings state(String factor, Contrasts contrasts, Settings settings) {
    settings.coding = settings.coding.with(variable(factor), contrasts);
    return settings;
  }

  /** Refuses a name that is not one of R's. */
  public static Contrasts scheme(String name) {
    List<String> known = Arrays.stream(Contrasts.Scheme.values()).map(each -> each.label).toList();
    return Contrasts.Scheme.named(name)
        .orElseThrow(
            () ->
                new InputException(
                    "There are no contrasts \"%s\". %s"
                        .formatted(name, Spelling.suggest(name, known))));
  }

  /** Warns of contrasts that no factor of the model has taken. */
  static void warnOfIdle(Constants constants, Consumer<String> warnings) {
    constants.contrasts().keySet().stream()
        .filter(named -> !named.equals(CodingRules.OTHER_FACTORS) && !constants.isFactor(named))
        .forEach(
            named ->
                warnings.accept(
                    "The contrasts of %s have no effect, since the model has no such factor. Name it as the formula does. A column of numbers or dates needs factor() or [levels]."
                        .formatted(named.label())));
  }

  /** The table's lines, in an order that the model file's own does not change. */
  static List<String> lines(Map<Expression, Contrasts> contrasts) {
    return contrasts.entrySet().stream()
        .map(each -> Definition.quote(each.getKey().label()) + " = " + text(each.getValue()))
        .sorted()
        .toList();
  }

  private static String text(Contrasts contrasts) {
    if (contrasts instanceof Contrasts.Matrix matrix) {
      return "{ names = %s, rows = %s }"
          .formatted(
              Definition.list(matrix.names()),
              Arrays.stream(matrix.rows())
                  .map(Arrays::toString)
                  .collect(Collectors.joining(", ", "[", "]")));
    }
    return Definition.quote(((Contrasts.Scheme) contrasts).label);
  }

  private static Expression variable(String key) {
    if (!key.contains("(") && !key.contains("`")) {
      return new Expression.Name(Labels.tidy(key));
    }
    List<Expression> variables = Formula.parse("`<response>` ~ " + key).fixed().variables();
    if (variables.size() != 1) {
      throw new InputException(
          "\"%s\" is not one factor. Give each its own contrasts.".formatted(key));
    }
    return variables.get(0);
  }

  private static Contrasts matrix(Section section) {
    List<String> names = section.allow(List.of("names", "rows")).labels("names");
    double[][] rows =
        section.each("rows").stream()
            .map(row -> row instanceof TomlArray array ? array.toList() : List.of(row))
            .map(
                row ->
                    row.stream()
                        .mapToDouble(
                            cell -> cell instanceof Number n ? n.doubleValue() : Double.NaN)
                        .toArray())
            .toArray(double[][]::new);
    return section.at("rows", () -> new Contrasts.Matrix(names, rows));
  }
}
