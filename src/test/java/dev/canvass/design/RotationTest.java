package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.fit.DirectJob;
import dev.canvass.formula.Formula;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The variance of a change, averaged over every sample of a design that keeps only some units. */
final class RotationTest {
  private static final List<String> NAMES =
      List.of("year", "village", "id", "villages", "homes", "y");

  /** A unit's value in a year. The years' values are strongly correlated. */
  private static double value(int unit, int year) {
    return 10 * Math.sin(3.0 * unit) + year * (2 + Math.cos(7.0 * unit));
  }

  /** Each pair of samples of these sizes that share so many units, as two sets of bits. */
  private static List<int[]> samples(int units, int first, int second, int shared) {
    List<int[]> pairs = new ArrayList<>();
    for (int a = 0; a < 1 << units; a++) {
      for (int b = 0; b < 1 << units; b++) {
        if (Integer.bitCount(a) == first
            && Integer.bitCount(b) == second
            && Integer.bitCount(a & b) == shared) {
          pairs.add(new int[] {a, b});
        }
      }
    }
    return pairs;
  }

  private static Direct change(List<List<?>> rows, List<List<String>> stages, String... fpc) {
    Specification specification =
        Specification.of(
                Formula.parse("y ~ 1"), new TableSource.InMemory(Columns.of(NAMES, rows).table()))
            .with(ModelSettings::occasion, "year")
            .with(ModelSettings::unit, "id")
            .with(RunSettings::threads, 1)
            .with(
                EstimateSettings::design,
                new DesignSettings(List.of(), stages, List.of(fpc), null, null, false))
            .withAdded(
                EstimateSettings::requests, new Request(Indicator.Sum.TOTAL, List.of(), null));
    List<DirectJob.DirectRow> all = new DirectJob(specification, warning -> {}).run();
    return all.get(all.size() - 1).direct();
  }

  private static void assertUnbiased(List<Direct> changes) {
    double[] estimates = changes.stream().mapToDouble(Direct::estimate).toArray();
    assertThat(changes.stream().mapToDouble(each -> Math.pow(each.standardError(), 2)).sum())
        .isCloseTo(Moments.variance(estimates) * (estimates.length - 1), withinPercentage(1e-8));
  }

  /** In the last design the samples share fewer units than independent ones would. */
  @ParameterizedTest
  @CsvSource({"6, 4, 4, 3", "6, 4, 3, 2", "6, 3, 3, 2", "6, 3, 3, 3", "7, 4, 4, 2"})
  void unitsDrawnDirectly(int units, int first, int second, int shared) {
    List<Direct> changes = new ArrayList<>();
    for (int[] pair : samples(units, first, second, shared)) {
      List<List<?>> rows = new ArrayList<>();
      for (int year = 0; year < 2; year++) {
        for (int unit = 0; unit < units; unit++) {
          if ((pair[year] >> unit & 1) == 1) {
            rows.add(List.of(year, unit, unit, units, 1, value(unit, year)));
          }
        }
      }
      changes.add(change(rows, List.of(), "villages"));
    }
    assertUnbiased(changes);
  }

  /** Three of four villages are drawn in each year, and the same two of a village's three homes. */
  @Test
  void twoStages() {
    List<Direct> changes = new ArrayList<>();
    for (int[] pair : samples(4, 3, 3, 2)) {
      for (int leftOut = 0; leftOut < 81; leftOut++) {
        List<List<?>> rows = new ArrayList<>();
        for (int year = 0; year < 2; year++) {
          for (int id = 0; id < 12; id++) {
            int village = id / 3;
            if ((pair[year] >> village & 1) == 1
                && id % 3 != leftOut / (int) Math.pow(3, village) % 3) {
              rows.add(
                  List.of(year, village, id, 4, 3, 5 * value(village, year) + value(id, year)));
            }
          }
        }
        changes.add(change(rows, List.of(List.of("village")), "villages", "homes"));
      }
    }
    assertUnbiased(changes);
  }
}
