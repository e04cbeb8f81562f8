package dev.canvass.spec;

import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Formula;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import java.util.Arrays;
import java.util.List;
import org.tomlj.TomlArray;

/** The [contrasts] table of a model file. */
public final class ContrastsSection {
  private ContrastsSection() {}

  static Specification read(Section section, Specification before) {
    return section.fold(
        before,
        (key, earlier) -> {
          Contrasts contrasts =
              section.value(key).orElseThrow() instanceof String name
                  ? section.at(key, () -> scheme(name))
                  : matrix(section.section(key).orElseThrow());
          return section.at(key, () -> state(key, contrasts, earlier));
        });
  }

  /**
   * Returns the specification with the contrasts of a column, or of a call such as factor(year).
   */
  public static Specification state(String factor, Contrasts contrasts, Specification before) {
    return before.withEntry(ModelSettings::contrasts, variable(factor), contrasts);
  }

  /** Refuses a name that is not one of R's. */
  public static Contrasts scheme(String name) {
    List<String> known =
        Arrays.stream(Contrasts.ContrastScheme.values()).map(each -> each.label).toList();
    return Contrasts.ContrastScheme.named(name)
        .orElseThrow(
            () ->
                new InputException(
                    "There are no contrasts \"%s\". %s"
                        .formatted(name, Spelling.suggest(name, known))));
  }

  static Expression variable(String key) {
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
    return section.at("rows", () -> new Contrasts.ContrastMatrix(names, rows));
  }
}
