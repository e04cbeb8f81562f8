package dev.canvass.model.sample;

import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.Spread;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The sample as numbers. A row is one unit on one occasion, with at least one response. For a
 * response with trials, a row is as many units as it has trials.
 *
 * @param rowNumber each row's number in the sample's file
 * @param occasion each row's occasion
 * @param units each unit's rows: one, or in a panel several in the order of their occasions. They
 *     share their level of every term.
 * @param x the fixed columns, {@code [column][row]}
 * @param offset each row's offset; empty if the model has none
 * @param y the responses on their original scale, {@code [response][row]}; NaN where missing
 * @param trials each row's trials, as {@code [response][row]}; empty for a response to which each
 *     row is one unit
 * @param errors the known sds of an area-level model's g(y), as {@code [response][row]}; otherwise
 *     empty. For an estimate with an effective sample size n it is 1 / sqrt(n).
 */
public record Sample(
    Layout layout,
    List<ResponseScale> scales,
    List<RandomTerm> terms,
    int[] rowNumber,
    int[] occasion,
    int[][] units,
    double[][] x,
    double[] offset,
    Spread spread,
    double[][] y,
    double[][] trials,
    double[][] errors) {

  public int rows() {
    return occasion.length;
  }

  /** How many units a row is to a response. */
  public double trials(int response, int row) {
    return trials[response].length == 0 ? 1 : trials[response][row];
  }

  public double[] trials(int response, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> trials(response, row)).toArray();
  }

  /** The units of which a row's {@link #total} is the sum: its trials, or its effective size. */
  public double size(int response, int row) {
    return scales.get(response).hasEffectiveSizes()
        ? 1 / (errors[response][row] * errors[response][row])
        : trials(response, row);
  }

  public double[] sizes(int response, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> size(response, row)).toArray();
  }

  /** The value that the likelihood is of: y, or a direct estimate times its effective size. */
  public double total(int response, int row) {
    return y[response][row] * totalPerValue(response, row);
  }

  /** The factor that takes a row's y to its {@link #total}. */
  public double totalPerValue(int response, int row) {
    return scales.get(response).hasEffectiveSizes() ? size(response, row) : 1;
  }

  /** The most units that a row is to any response. */
  public double unitsIn(int row) {
    return IntStream.range(0, y.length)
        .filter(response -> isObserved(response, row))
        .mapToDouble(response -> trials(response, row))
        .max()
        .orElse(1);
  }

  /** Whether some response has trials. */
  public boolean isAggregated() {
    return Arrays.stream(trials).anyMatch(column -> column.length > 0);
  }

  /** See {@link Layout#isGaussian}. */
  public boolean isGaussian() {
    return layout.isGaussian();
  }

  public boolean isObserved(int response, int row) {
    return !Double.isNaN(y[response][row]);
  }

  /** See {@link ResponseScale#censoring}. It is 0 for a missing value. */
  public int censoring(int response, int row) {
    return scales.get(response).censoring(y[response][row]);
  }

  /** See {@link ResponseScale#isLatent}. It is false for a missing value. */
  public boolean isLatent(int response, int row) {
    return scales.get(response).isLatent(y[response][row]);
  }

  /** Each latent value's row times the number of responses, plus its response, in rising order. */
  public long[] latentItems() {
    return LongStream.range(0, (long) rows() * y.length)
        .filter(item -> isLatent((int) (item % y.length), (int) (item / y.length)))
        .toArray();
  }

  /** The working value less the offset: what the coefficients and effects explain. */
  public double netOfOffset(int response, int row) {
    return scales.get(response).workingValue(total(response, row), size(response, row))
        - offset(row);
  }

  public double offset(int row) {
    return offset.length == 0 ? 0 : offset[row];
  }

  /** The rows on which an outcome is observed. */
  public int[] rowsOf(int outcome) {
    int when = layout.occasionOf(outcome);
    return observedRows(layout.responseOf(outcome)).filter(row -> occasion[row] == when).toArray();
  }

  /** The rows that an equation is fitted to. */
  public int[] rowsOfEquation(int equation) {
    return layout.perOccasion()
        ? rowsOf(layout.outcomeOf(equation))
        : observedRows(layout.responseOfEquation(equation)).toArray();
  }

  /** The rows of the occasions that share a set of equations. */
  public int[] rowsOfPeriod(int period) {
    return IntStream.range(0, rows())
        .filter(row -> layout.periodOf(occasion[row]) == period)
        .toArray();
  }

  public IntStream observedRows(int response) {
    return IntStream.range(0, rows()).filter(row -> isObserved(response, row));
  }

  /** {@code [column][row]}, with the columns of {@link Layout}. It shares the sample's arrays. */
  public double[][] design() {
    return design(x, terms.stream().map(RandomTerm::z), offset, spread.w());
  }

  static double[][] design(double[][] x, Stream<double[][]> z, double[] offset, double[][] w) {
    return Stream.of(
            Arrays.stream(x),
            z.flatMap(Arrays::stream),
            Stream.of(offset).filter(column -> column.length > 0),
            Arrays.stream(w))
        .flatMap(columns -> columns)
        .toArray(double[][]::new);
  }

  /** The levels of some rows in the random terms, as {@code [term][row]}. */
  public int[][] levelsOf(int[] rows) {
    return terms.stream().map(term -> Vectors.pick(term.level(), rows)).toArray(int[][]::new);
  }

  /** All rows' levels in the terms and then in the spread, as {@code [grouping][row]}. */
  public int[][] groupings() {
    return Stream.concat(terms.stream().map(RandomTerm::level), Stream.of(spread.level()))
        .toArray(int[][]::new);
  }

  public int[] periodOfRow() {
    return Arrays.stream(occasion).map(layout::periodOf).toArray();
  }

  /** Each row's place among the {@link #units}. */
  public int[] unitOfRow() {
    int[] unitOfRow = new int[rows()];
    for (int unit = 0; unit < units.length; unit++) {
      for (int row : units[unit]) {
        unitOfRow[row] = unit;
      }
    }
    return unitOfRow;
  }

  /** The first term with the most sampled levels. Its levels are the sample's <em>clusters</em>. */
  public int clusterTerm() {
    return finestOfFirst(terms.size());
  }

  /** The finest term of the formula itself. Its levels are the clusters that the outputs name. */
  public int writtenClusterTerm() {
    return finestOfFirst(layout.written().terms());
  }

  private int finestOfFirst(int count) {
    int most = 0;
    for (int term = 1; term < count; term++) {
      most = terms.get(term).sampled() > terms.get(most).sampled() ? term : most;
    }
    return most;
  }

  public List<String> clusters() {
    return terms.get(clusterTerm()).levels();
  }

  /** Each row's place among the clusters. */
  public int[] cluster() {
    return terms.get(clusterTerm()).level();
  }

  /** The terms whose levels are the clusters: several for {@code (x || cluster)}. */
  public int[] clusterTerms() {
    RandomTerm clusters = terms.get(clusterTerm());
    return IntStream.range(0, terms.size())
        .filter(term -> terms.get(term).groupsLike(clusters))
        .toArray();
  }

  /** The first term whose levels are some groups of the rows. */
  public OptionalInt termWithLevels(int[] groupOfRow) {
    return IntStream.range(0, terms.size())
        .filter(
            term ->
                Nesting.nests(terms.get(term).level(), groupOfRow)
                    && Nesting.nests(groupOfRow, terms.get(term).level()))
        .findFirst();
  }

  /** The first term whose levels are a panel's units. */
  public OptionalInt unitTerm() {
    return layout.panel() ? termWithLevels(unitOfRow()) : OptionalInt.empty();
  }

  /** Refuses more crossed effects than can be factorised. */
  public Nesting nesting() {
    return Nesting.of(termGroups());
  }

  public List<Nesting.TermGroups> termGroups() {
    return IntStream.range(0, terms.size())
        .mapToObj(
            t ->
                new Nesting.TermGroups(
                    layout.terms().get(t).name(),
                    terms.get(t).level(),
                    terms.get(t).count(),
                    layout.effects(t)))
        .toList();
  }

  /** The same rows with other values of the responses. */
  public Sample withValues(double[][] values) {
    return new Sample(
        layout, scales, terms, rowNumber, occasion, units, x, offset, spread, values, trials,
        errors);
  }

  /** This sample less some whole units. Its terms keep all their levels. */
  public Sample without(BitSet left) {
    int[] rows = IntStream.range(0, rows()).filter(row -> !left.get(row)).toArray();
    return new Sample(
        layout,
        scales,
        terms.stream().map(term -> term.on(rows)).toList(),
        Vectors.pick(rowNumber, rows),
        Vectors.pick(occasion, rows),
        Arrays.stream(units)
            .filter(unit -> !left.get(unit[0]))
            .map(unit -> Arrays.stream(unit).map(row -> Arrays.binarySearch(rows, row)).toArray())
            .toArray(int[][]::new),
        Vectors.pick(x, rows),
        offset.length == 0 ? offset : Vectors.pick(offset, rows),
        spread.on(rows),
        Vectors.pick(y, rows),
        Arrays.stream(trials)
            .map(n -> n.length == 0 ? n : Vectors.pick(n, rows))
            .toArray(double[][]::new),
        Vectors.pick(errors, rows));
  }
}
