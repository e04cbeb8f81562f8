package dev.canvass.store;

import dev.canvass.disclosure.WithheldCoefficients;
import dev.canvass.job.EstimateRow;
import dev.canvass.job.Results;
import dev.canvass.population.statistic.Target;
import dev.canvass.sample.Sample;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Factor;
import dev.canvass.table.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the results that tell of single sampled units, though they are no microdata by kind. */
public final class Disclosure {
  private record Domain(String by, String label) {
    static Domain of(Target target) {
      return new Domain(target.by(), target.domain());
    }
  }

  private Disclosure() {}

  /** Which estimates, by their places among the targets, are just a few respondents' values. */
  static IntPredicate withheldEstimates(Results results) {
    Predicate<Target> ofOneUnit = ofOneUnit(results);
    return place -> ofOneUnit.test(results.rows().get(place).target());
  }

  /** Which parameters, by their places in a draw, are just a few respondents' values. */
  static IntPredicate withheldParameters(Results results) {
    return new WithheldCoefficients(results.job().sample(), new double[0], 3)::contains;
  }

  /** What to know before passing on results that were written without microdata. */
  public static List<String> warnings(Results results) {
    List<String> warnings = new ArrayList<>();
    Predicate<Target> ofOneUnit = ofOneUnit(results);
    long withheld = results.rows().stream().map(EstimateRow::target).filter(ofOneUnit).count();
    if (withheld > 0) {
      warnings.add(
          "Estimates whose domain is a single unit are left out of chains.h5, but are in the tables: %d."
              .formatted(withheld));
    }
    List<String> columns = categoriesOfOneUnit(results.job().sample());
    if (!columns.isEmpty()) {
      warnings.add(
          "Only one sampled unit has %s, so the coefficients tell of that unit. Merge such categories with others before you share the fit."
              .formatted(Spelling.list(columns)));
    }
    return warnings;
  }

  /**
   * Whether an estimate's domain is named by a unit's id, or on some occasion is one sampled unit
   * and no other. Its size may count that unit's members, but then its mean has no error.
   */
  static Predicate<Target> ofOneUnit(Results results) {
    if (results.posterior().sample().layout().areaLevel()) {
      return target -> false;
    }
    String ids = results.job().specification().model().unit();
    Set<Domain> domains =
        results.rows().stream()
            .filter(
                row ->
                    (ids != null && (":" + row.target().by() + ":").contains(":" + ids + ":"))
                        || (row.target().sampleSize() == 1
                            && (row.target().populationSize() == 1 || row.summary().isConstant())))
            .map(row -> Domain.of(row.target()))
            .collect(Collectors.toSet());
    return target -> domains.contains(Domain.of(target));
  }

  /**
   * The design's columns and the factors' levels that only one unit has. Under most contrasts, and
   * as a baseline, such a level has no column of its own.
   */
  private static List<String> categoriesOfOneUnit(SampleTable table) {
    Sample sample = table.sample();
    if (sample.layout().areaLevel()) {
      return List.of();
    }
    int[][] units = sample.units();
    Set<String> names = new LinkedHashSet<>();
    for (int column = 0; column < sample.x().length; column++) {
      double[] x = sample.x()[column];
      if (Arrays.stream(units)
              .filter(rows -> Arrays.stream(rows).anyMatch(row -> x[row] != 0))
              .mapToDouble(rows -> sample.unitsIn(rows[0]))
              .sum()
          == 1) {
        names.add(sample.layout().fixedColumns().get(column));
      }
    }
    for (String name : table.fixed().factorColumns()) {
      Factor factor = table.table().column(name).factor();
      double[] sizes = new double[factor.levels().size()];
      for (int[] rows : units) {
        Arrays.stream(rows)
            .map(factor::code)
            .distinct()
            .forEach(level -> sizes[level] += sample.unitsIn(rows[0]));
      }
      IntStream.range(0, sizes.length)
          .filter(level -> sizes[level] == 1)
          .forEach(level -> names.add(name + factor.levels().get(level)));
    }
    return List.copyOf(names);
  }
}
