package dev.canvass.check;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Spelling;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares the sample with the population on each covariate, since other units or codes in one file
 * spoil the estimates and leave the residuals alone.
 *
 * <p>It compares the weighted shares of each label, or of the numbers up to five cuts. It does so
 * within the sampled groups, which holds however those were drawn, and over the whole population. A
 * share's p-value is Bernstein's bound, which holds for rare labels and uneven weights too.
 */
final class CovariateComparison {
  private static final double[] CUTS = {0.1, 0.3, 0.5, 0.7, 0.9};
  private static final int ROWS_FOR_CUTS = 2000;

  /** Shares that differ by less are alike enough. */
  static final double SLIGHT = 0.05;

  /**
   * Where the files agree on the sampled units, or the sample is to be poststratified, unequal
   * probabilities explain all but this.
   */
  private static final double GROSS = 0.3;

  /** Each row's class in both files, and the words for a class. Numbers' classes are cumulative. */
  private record Classes(
      int[] sampled, IntUnaryOperator listed, List<String> words, boolean cumulative) {}

  /** The least likely difference. Its p-value allows for the search. */
  record Difference(double pValue, double size, boolean trivial, String finding) {}

  private final Population population;
  private final SampleTable table;
  private final SamplingFrame frame;
  private final BitSet unexposed;
  private final boolean weighted;
  private final double[] weights;

  /** Each sampled row's group and occasion, as one code. */
  private final int[] cell;

  /** For each such code: the sum of the weights, that of their squares, and the listed units. */
  private final double[] totals;

  private final double[] squares;
  private final double[] units;

  private CovariateComparison(Population population, double[] given) {
    this.population = population;
    this.table = population.sample;
    this.frame = population.frame;
    this.unexposed = table.offset().unexposed(frame.table());
    Sample sample = table.sample();
    this.weighted = given.length > 0;
    this.weights = new double[sample.rows()];
    Arrays.setAll(weights, row -> (weighted ? given[row] : 1) * sample.unitsIn(row));
    this.cell = new int[sample.rows()];
    Arrays.setAll(
        cell, row -> table.groups().codes()[row] * frame.occasions() + sample.occasion()[row]);
    this.totals = new double[table.groups().count() * frame.occasions()];
    this.squares = new double[totals.length];
    this.units = new double[totals.length];
    for (int row = 0; row < cell.length; row++) {
      totals[cell[row]] += weights[row];
      squares[cell[row]] += weights[row] * weights[row];
    }
    for (int row = 0; row < frame.group().length; row++) {
      if (listedCell(row) < units.length) {
        units[(int) listedCell(row)] += count(row);
      }
    }
  }

  /**
   * A check for each covariate.
   *
   * @param weights the fitted rows', or empty
   */
  static List<Evidence> all(Population population, double[] weights) {
    Roles roles = population.sample.roles();
    List<String> names =
        roles.withoutOccasion(roles.covariates()).stream()
            .filter(name -> !roles.groupingColumns().contains(name))
            .toList();
    if (names.isEmpty()) {
      return List.of();
    }
    CovariateComparison comparison = new CovariateComparison(population, weights);
    return names.stream().map(name -> comparison.compare(name)).toList();
  }

  private double[] numbers(Column covariate) {
    return table.constants().numbers(covariate);
  }

  private Evidence compare(String name) {
    Column sampled = table.table().column(name);
    Column listed = frame.table().column(name);
    List<Difference> differences = new ArrayList<>();
    if (table.factors().contains(name)) {
      Factor labels = listed.factor();
      compare(
          name,
          new Classes(
              sampled.factor().codesAmong(labels.levels()),
              labels::code,
              labels.levels().stream().map(Spelling::quote).toList(),
              false),
          differences);
    } else if (population.settings.means()) {
      differences.add(ofMeans(name, numbers(sampled), numbers(listed)));
    } else {
      compare(name, cut(numbers(sampled), numbers(listed)), differences);
    }
    if (!table.factors().contains(name)) {
      FarValues.of(name, numbers(sampled), numbers(listed), frame).ifPresent(differences::add);
    }
    // One that matters comes before a surer one that does not.
    Difference worst =
        differences.stream()
            .min(
                Comparator.comparing(
                        (Difference each) ->
                            each.trivial() || each.pValue() * differences.size() > 1e-3)
                    .thenComparingDouble(Difference::pValue)
                    .thenComparingDouble(each -> -each.size()))
            .orElse(new Difference(1, 0, true, ""));
    return new Evidence(
        new Subject(CheckKind.COVARIATE, "", name, ""),
        Math.min(1, worst.pValue() * Math.max(1, differences.size())),
        worst.size(),
        Evidence.Bearing.DATA.unless(worst.trivial()),
        worst.finding(),
        Remedy.of(
            "Check that the sample and the population have the same units and coding for that. "
                + (weighted
                    ? "If they do, check the weights."
                    : "If units were drawn with unequal probabilities, set weight to their"
                        + " column.")));
  }

  private void compare(String name, Classes classes, List<Difference> differences) {
    int count = classes.words().size();
    int occasions = frame.occasions();
    // [occasion][class], with one more class for all the rest.
    double[][] seen = new double[occasions][count + 1];
    double[][] seenInListed = new double[occasions][count + 1];
    double[][] expected = new double[occasions][count + 1];
    double[][] spread = new double[occasions][count + 1];
    double[][] everywhere = new double[occasions][count + 1];
    for (int row = 0; row < cell.length; row++) {
      int own = classes.sampled()[row] < 0 ? count : classes.sampled()[row];
      seen[cell[row] % occasions][own] += weights[row];
      seenInListed[cell[row] % occasions][own] += units[cell[row]] > 0 ? weights[row] : 0;
    }
    for (int row = 0; row < frame.group().length; row++) {
      int own = classes.listed().applyAsInt(row);
      int occasion = frame.occasion()[row];
      everywhere[occasion][own] += count(row);
      if (listedCell(row) < units.length && count(row) > 0) {
        int at = (int) listedCell(row);
        expected[occasion][own] += totals[at] * count(row) / units[at];
        spread[occasion][own] += squares[at] * count(row) / units[at];
      }
    }
    double disagreeing = disagreeing(name, classes, differences);
    for (int occasion = 0; occasion < occasions; occasion++) {
      double[] sample = shares(seen[occasion], classes);
      double[] ofListed = shares(seenInListed[occasion], classes);
      double[] inGroups = shares(expected[occasion], classes);
      double[] forVariance = shares(spread[occasion], classes);
      double[] inAll = shares(everywhere[occasion], classes);
      Weights ofUnits =
          weightsOf(
              occasion, IntStream.range(0, cell.length).toArray(), row -> units[cell[row]] > 0);
      Weights ofClusters =
          weightsOf(
              occasion,
              Vectors.pick(table.samplingUnits().codes(), table.groups().codes()),
              row -> true);
      for (int c = 0; c < count; c++) {
        String label = classes.words().get(c);
        String during = table.sample().layout().during(occasion);
        DoubleFunction<String> words =
            share ->
                "%s of the sample%s has %s %s"
                    .formatted(Advice.percent(share), during, name, label);
        double gap = Math.abs(ofListed[c] - inGroups[c]);
        differences.add(
            new Difference(
                ofUnits.bound(gap, forVariance[c]),
                gap,
                gap < (!weighted && (disagreeing == 0 || !frame.includesSample()) ? GROSS : SLIGHT),
                "In the sampled clusters, %s, against %s of the population."
                    .formatted(words.apply(ofListed[c]), Advice.percent(inGroups[c]))));
        double overall = Math.abs(sample[c] - inAll[c]);
        if (population.bootstrap == null) {
          // Without weights, clusters that are sampled unevenly make a difference that the model
          // allows for.
          differences.add(
              new Difference(
                  ofClusters.bound(overall, inAll[c]),
                  overall,
                  !weighted || overall < SLIGHT,
                  "%s, %s, against %s of the population."
                      .formatted(
                          weighted ? "With the weights" : "Without weights",
                          words.apply(sample[c]),
                          Advice.percent(inAll[c]))));
        }
      }
    }
  }

  /**
   * The share of a linked census's sampled units that it puts in another class; NaN without links.
   */
  private double disagreeing(String name, Classes classes, List<Difference> differences) {
    int[] frameRow = population.listing.members().frameRowsOfSample(cell.length);
    double share =
        IntStream.range(0, cell.length)
            .filter(row -> frame.isCensus() && frameRow[row] != Members.NONE)
            .map(
                row -> classes.sampled()[row] == classes.listed().applyAsInt(frameRow[row]) ? 0 : 1)
            .average()
            .orElse(Double.NaN);
    if (share > SLIGHT) {
      differences.add(
          new Difference(
              0,
              share,
              false,
              "At least %s of the sampled units have another %s in the population than in the sample."
                  .formatted(Advice.percent(share), name)));
    }
    return share;
  }

  /**
   * The independent parts of a weighted share: the sum of their weights' squares, and the largest.
   */
  private record Weights(double squares, double largest) {
    double bound(double gap, double share) {
      return gap > 0
          ? 2 * Math.exp(-gap * gap / (2 * (share * (1 - share) * squares + largest * gap / 3)))
          : 1;
    }
  }

  private Weights weightsOf(int occasion, int[] part, IntPredicate counts) {
    double[] sums = new double[Arrays.stream(part).max().orElseThrow() + 1];
    for (int row = 0; row < part.length; row++) {
      sums[part[row]] +=
          cell[row] % frame.occasions() == occasion && counts.test(row) ? weights[row] : 0;
    }
    Vectors.scale(sums, 1 / Vectors.sum(sums, 0, sums.length), sums.length);
    return new Weights(
        Vectors.dot(sums, sums, sums.length), Arrays.stream(sums).max().orElseThrow());
  }

  /**
   * Each value less its group's mean. Their sum over the root of their squares has tails no longer
   * than normal.
   */
  private Difference ofMeans(String name, double[] sampled, double[] listed) {
    double[] means = new double[units.length];
    for (int row = 0; row < listed.length; row++) {
      if (listedCell(row) < units.length && count(row) > 0) {
        means[(int) listedCell(row)] += listed[row] * count(row) / units[(int) listedCell(row)];
      }
    }
    double[] expected = new double[cell.length];
    Arrays.setAll(expected, row -> units[cell[row]] > 0 ? means[cell[row]] : sampled[row]);
    int[] unit = table.sample().unitOfRow();
    double[] gaps = new double[table.sample().units().length];
    IntStream.range(0, cell.length)
        .forEach(row -> gaps[unit[row]] += weights[row] * (sampled[row] - expected[row]));
    double total = Vectors.sum(weights, 0, weights.length);
    double sum = Vectors.sum(gaps, 0, gaps.length);
    double size = Math.abs(sum) / total / Moments.sd(sampled);
    return new Difference(
        sum == 0 ? 1 : 2 * Math.exp(-sum * sum / Vectors.dot(gaps, gaps, gaps.length) / 2),
        size,
        size < 4 * SLIGHT,
        "In the sampled clusters, the mean of %s is %s in the sample and %s in the population."
            .formatted(
                name,
                Advice.number(Vectors.dot(weights, sampled, cell.length) / total),
                Advice.number(Vectors.dot(weights, expected, cell.length) / total)));
  }

  /** The cuts lie between values of both files, so that the last digits do not decide a class. */
  private static Classes cut(double[] sampled, double[] listed) {
    double[] pooled =
        Moments.sorted(
            Stream.of(sampled, listed)
                .flatMapToDouble(
                    values ->
                        IntStream.range(0, ROWS_FOR_CUTS)
                            .mapToDouble(
                                i -> values[(int) ((long) i * values.length / ROWS_FOR_CUTS)]))
                .toArray());
    double slack = 1e-4 * Moments.sd(pooled);
    double[] cuts =
        Arrays.stream(CUTS)
            .map(share -> pooled[(int) (share * pooled.length)])
            .flatMap(
                value ->
                    Arrays.stream(pooled)
                        .filter(next -> next > value + slack)
                        .limit(1)
                        .map(next -> (value + next) / 2))
            .distinct()
            .toArray();
    DoubleToIntFunction classOf =
        value -> {
          int place = Arrays.binarySearch(cuts, value);
          return place < 0 ? -place - 1 : place;
        };
    return new Classes(
        Arrays.stream(sampled).mapToInt(classOf).toArray(),
        row -> classOf.applyAsInt(listed[row]),
        Arrays.stream(cuts).mapToObj(cut -> "below " + Advice.number(cut)).toList(),
        true);
  }

  private static double[] shares(double[] sums, Classes classes) {
    double[] shares = sums.clone();
    Vectors.scale(shares, 1 / Vectors.sum(sums, 0, sums.length), sums.length);
    for (int c = 1; classes.cumulative() && c < shares.length; c++) {
      shares[c] = Math.min(1, shares[c] + shares[c - 1]);
    }
    return shares;
  }

  /** A row's units, or none if it has no exposure, since the fit leaves such units out. */
  private double count(int row) {
    return unexposed.get(row) ? 0 : frame.count(row);
  }

  /** The sampled groups come first, so another's code is beyond the arrays. */
  private long listedCell(int row) {
    return (long) frame.group()[row] * frame.occasions() + frame.occasion()[row];
  }
}
