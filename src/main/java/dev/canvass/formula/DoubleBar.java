package dev.canvass.formula;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula.Bar;
import dev.canvass.formula.variable.Constants;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * {@code (terms || group)}. As in lme4, each term becomes a random term without an intercept. So a
 * factor gets an effect for every level, which beside an intercept is one too many to estimate.
 * Each design column is then a random term instead.
 *
 * @param first the place of its first part among the formula's random terms
 */
public record DoubleBar(Terms terms, List<String> grouping, int first) {
  /** One for each term. */
  List<Bar> parts() {
    List<Bar> parts = new ArrayList<>();
    if (terms.intercept()) {
      parts.add(new Bar(new Terms(true, List.of()), grouping));
    }
    terms.terms().forEach(term -> parts.add(new Bar(new Terms(false, List.of(term)), grouping)));
    return parts;
  }

  /** The parts once the data have told which variables are factors. */
  List<Bar> partsOn(Table table, Constants constants, Consumer<String> warnings) {
    List<List<String>> byTerm =
        parts().stream().map(part -> new Coding(part.terms(), table, constants).names()).toList();
    int columns = new Coding(terms, table, constants).names().size();
    if (byTerm.stream().mapToInt(List::size).sum() > columns) {
      return IntStream.range(0, columns)
          .mapToObj(
              c ->
                  new Bar(
                      new Terms(terms.intercept(), terms.terms(), List.of(), OptionalInt.of(c)),
                      grouping))
          .toList();
    }
    byTerm.stream()
        .filter(names -> names.size() > 1)
        .forEach(
            names ->
                warnings.accept(
                    "As in lme4, || sets terms apart, so the effects of %s by \"%s\" stay correlated with each other. To set them apart too, write each as a term of its own."
                        .formatted(Spelling.list(names), String.join(":", grouping))));
    return parts();
  }
}
