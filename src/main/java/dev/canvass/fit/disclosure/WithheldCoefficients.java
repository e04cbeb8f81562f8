package dev.canvass.fit.disclosure;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The coefficients that cannot be estimated without some {@link IsolatedRespondents}. No sum of the
 * others tells of those respondents' values.
 */
public final class WithheldCoefficients {
  private final BitSet places = new BitSet();

  /** For each equation that isolates somebody. */
  private final Map<Integer, ColumnBasis> spansOfOthers = new HashMap<>();

  /**
   * @param weights the fitted rows' in a weighted fit, and otherwise empty
   */
  public WithheldCoefficients(SampleTable table, double[] weights, int least) {
    Sample sample = table.sample();
    Layout layout = sample.layout();
    if (least == 1 || sample.x().length == 0) {
      return;
    }
    int[] respondent = respondentOfRow(table);
    for (int e = 0; e < layout.equations(); e++) {
      int equation = e;
      int[] rows =
          Arrays.stream(sample.rowsOfEquation(equation))
              .filter(row -> weights.length == 0 || weights[row] > 0)
              .toArray();
      IsolatedRespondents isolated =
          new IsolatedRespondents(
              rows.length == sample.rows() ? sample.x() : Vectors.pick(sample.x(), rows),
              Vectors.pick(respondent, rows),
              sample.trials(layout.responseOfEquation(equation), rows),
              least);
      isolated
          .spanOfOthers()
          .ifPresent(
              others -> {
                spansOfOthers.put(equation, others);
                isolated
                    .columnsOutside(others)
                    .forEach(column -> places.set(layout.coefficient(equation, column)));
              });
    }
  }

  /** Whether the parameter at this place of a draw is withheld. */
  public boolean contains(int place) {
    return places.get(place);
  }

  public int count() {
    return places.cardinality();
  }

  /** The rows of a design that an equation predicts without its isolated respondents, if any. */
  Optional<ColumnBasis> spanOfOthers(int equation) {
    return Optional.ofNullable(spansOfOthers.get(equation));
  }

  /** A random term for the units' ids ties their rows together, as a panel does. */
  private static int[] respondentOfRow(SampleTable table) {
    Roles roles = table.roles();
    return roles.groupings().stream()
        .filter(roles::namesUnits)
        .findFirst()
        .map(columns -> table.groups().coarsened(roles.withoutOccasion(columns)))
        .map(units -> Vectors.pick(units.codes(), table.groups().codes()))
        .orElseGet(table.sample()::unitOfRow);
  }
}
