package dev.canvass.output.store;

import dev.canvass.data.table.Factor;
import dev.canvass.model.Layout;
import dev.canvass.model.Spread;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the levels that have enough respondents for their labels and effects to be passed on. */
final class OrdinaryLevels {
  private final Sample sample;
  private final @Nullable Factor ids;
  private final int least;

  private OrdinaryLevels(SampleTable table, int leastRespondents) {
    String unit = table.roles().unit();
    this.sample = table.sample();
    this.ids = unit == null ? null : table.table().column(unit).factor();
    // A level of one respondent is a single unit, whatever the user is willing to publish.
    this.least = Math.max(2, leastRespondents);
  }

  /** The places in a draw of those levels' effects and variances. */
  static BitSet places(SampleTable table, DrawLayout places, int leastRespondents) {
    OrdinaryLevels levels = new OrdinaryLevels(table, leastRespondents);
    Sample sample = table.sample();
    BitSet found = new BitSet();
    for (int t = 0; t < sample.terms().size(); t++) {
      RandomTerm term = sample.terms().get(t);
      for (int level : levels.among(term.level(), term.count()).stream().toArray()) {
        for (int effect = 0; effect < sample.layout().effects(t); effect++) {
          found.set(places.effect(t, level, effect));
        }
      }
    }
    Spread spread = sample.spread();
    if (spread.hasLevels()) {
      levels.among(spread.level(), spread.levels().size()).stream()
          .map(places::spreadVariance)
          .forEach(found::set);
    }
    return found;
  }

  /** A level is ordinary if each equation has either enough of its respondents or none. */
  private BitSet among(int[] levelOfRow, int levels) {
    Layout layout = sample.layout();
    BitSet ordinary = new BitSet();
    ordinary.set(0, levels);
    if (layout.areaLevel()) {
      return ordinary;
    }
    for (int equation = 0; equation < layout.equations(); equation++) {
      double[] respondents = respondents(equation, levelOfRow, levels);
      for (int level = 0; level < levels; level++) {
        if (respondents[level] > 0 && respondents[level] < least) {
          ordinary.clear(level);
        }
      }
    }
    // If all the sampled levels are small, a structured term's other levels may be units too.
    return Arrays.stream(levelOfRow).anyMatch(ordinary::get) ? ordinary : new BitSet();
  }

  /** Without ids, the rows of different occasions may be the same respondents. */
  private double[] respondents(int equation, int[] levelOfRow, int levels) {
    double[] respondents = new double[levels];
    int[] rows = sample.rowsOfEquation(equation);
    if (ids != null) {
      Set<Long> counted = new HashSet<>();
      for (int row : rows) {
        if (counted.add((long) ids.code(row) * levels + levelOfRow[row])) {
          respondents[levelOfRow[row]]++;
        }
      }
      return respondents;
    }
    int response = sample.layout().responseOfEquation(equation);
    Map<Long, Double> onOccasion = new HashMap<>();
    for (int row : rows) {
      int level = levelOfRow[row];
      double soFar =
          onOccasion.merge(
              (long) sample.occasion()[row] * levels + level,
              sample.trials(response, row),
              Double::sum);
      respondents[level] = Math.max(respondents[level], soFar);
    }
    return respondents;
  }
}
