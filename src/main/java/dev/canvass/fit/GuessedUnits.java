package dev.canvass.fit;

import dev.canvass.design.SampleDesign;
import dev.canvass.formula.Levels;
import dev.canvass.formula.Nesting;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The groupings whose levels may have been the sampling units, where no design is given. A direct
 * estimate takes the largest of their standard errors, so that the guess errs on the large side.
 *
 * @param finest the columns of the clusters
 * @param others the columns of each other grouping
 */
record GuessedUnits(List<String> finest, List<List<String>> others) {
  /** A crossed grouping of fewer levels, such as age bands, classifies units and was not drawn. */
  private static final int FEWEST_CROSSED_UNITS = 8;

  static GuessedUnits of(SampleTable fitted) {
    Levels clusters = fitted.samplingUnits();
    if (clusters.columns().isEmpty()) {
      return new GuessedUnits(fitted.groups().columns(), List.of());
    }
    int[] finest = codes(fitted, clusters.columns());
    List<List<String>> groupings =
        fitted.roles().formula().random().stream()
            .map(term -> fitted.roles().withoutOccasion(term.grouping()))
            .filter(columns -> !columns.isEmpty() && !fitted.sample().layout().areaLevel())
            .distinct()
            .filter(columns -> !Nesting.nests(finest, codes(fitted, columns)))
            .filter(columns -> !Nesting.nests(codes(fitted, columns), fitted.sample().occasion()))
            .toList();
    List<String> classifications =
        groupings.stream()
            .filter(columns -> columns.size() == 1)
            .filter(columns -> fitted.groups().coarsened(columns).count() < FEWEST_CROSSED_UNITS)
            .filter(columns -> !Nesting.nests(codes(fitted, columns), finest))
            .map(columns -> columns.get(0))
            .toList();
    return new GuessedUnits(
        clusters.columns(),
        groupings.stream().filter(columns -> !classifications.containsAll(columns)).toList());
  }

  /**
   * Describes the design and any other guesses, as in "300 sampling units (household), as if with
   * replacement".
   */
  static String describe(SampleDesign design) {
    return design.variance().describe()
        + (design.guesses().isEmpty()
            ? ""
            : design.guesses().stream()
                .map(columns -> String.join(":", columns))
                .collect(
                    Collectors.joining(
                        " or ",
                        ", or as the levels of ",
                        " where those give a larger standard error")));
  }

  /** Each fitted row's level. */
  private static int[] codes(SampleTable fitted, List<String> columns) {
    return Vectors.pick(fitted.groups().coarsened(columns).codes(), fitted.groups().codes());
  }
}
