package dev.canvass.sampler.products;

import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The units that have the same outcomes observed, in the {@link CoefficientBasis}. They share one
 * precision matrix, so missing items are integrated out. Units whose working responses or weights
 * change during sampling form patterns of their own.
 *
 * <p>An equation without a Sigma has a pattern of its own, whose units have weights. Those of the
 * families come last, and their units are cells.
 */
public final class PatternUnits {
  public final ResponsePattern pattern;
  public final int units;
  public final int items;
  public final boolean changes;

  /** They are empty if the pattern {@link #hasResidual}. */
  public final FamilyCells cells;

  /** {@code [term][unit]}. */
  public final int[][] level;

  /** {@code [wave][unit]}: the row of the sample. */
  public final int[][] sampleRow;

  /** {@code [wave][column][unit]}, as {@link LinearPredictor} reads it. The offset's is empty. */
  public final double[][][] design;

  /** The fixed columns, wave after wave. */
  public final double[][] x;

  /** Each term's columns, likewise. */
  public final double[][][] z;

  public final Regressors fixed;
  public final Regressors[] random;

  /** {@code [item][unit]}: what is subtracted from g(y) to give the working response. */
  final double[][] origin;

  /** {@code [item][unit]}: the working response, or the start of a latent one. */
  final double[][] y;

  private final boolean hasResidual;

  private record Key(BitSet outcomes, boolean changes) {}

  private PatternUnits(
      Sample sample,
      CoefficientBasis basis,
      ResponsePattern pattern,
      boolean changes,
      List<int[]> members,
      FamilyCells cells) {
    this.cells = cells;
    Layout layout = sample.layout();
    int terms = sample.terms().size();
    this.pattern = pattern;
    units = members.size();
    items = pattern.items;
    this.changes = changes;
    hasResidual = layout.hasResidual(pattern.response[0]);
    sampleRow = new int[pattern.occasions.length][];
    Arrays.setAll(sampleRow, wave -> members.stream().mapToInt(rows -> rows[wave]).toArray());
    level = sample.levelsOf(sampleRow[0]);
    design =
        Arrays.stream(sampleRow)
            .map(rows -> workingDesign(sample, basis, rows))
            .toArray(double[][][]::new);
    x = columns(design, 0, layout.firstColumn(0));
    z = new double[terms][][];
    Arrays.setAll(
        z, term -> columns(design, layout.firstColumn(term), layout.firstColumn(term + 1)));
    fixed = Regressors.of(pattern, layout.fixedColumns().size(), layout::coefficient);
    random = new Regressors[terms];
    Arrays.setAll(
        random,
        term ->
            Regressors.of(
                pattern,
                layout.width(term),
                (equation, column) -> layout.effect(term, equation, column)));
    origin = new double[items][units];
    y = new double[items][units];

    for (int item = 0; item < items; item++) {
      readItem(sample, basis, item);
    }
  }

  /** With {@code allChange}, a chain can replace any response. */
  static PatternUnits[] split(Sample sample, CoefficientBasis basis, boolean allChange) {
    Layout layout = sample.layout();
    Map<Key, List<int[]>> groups = new LinkedHashMap<>();
    for (int[] rows : sample.units()) {
      BitSet outcomes = new BitSet();
      boolean changes = allChange || sample.spread().varies();
      for (int row : rows) {
        for (int response = 0; response < layout.responses().size(); response++) {
          if (!layout.areaLevel()
              && layout.hasResidual(response)
              && sample.isObserved(response, row)) {
            outcomes.set(layout.outcome(sample.occasion()[row], response));
            changes |=
                sample.scales().get(response).learnsLambda() || sample.isLatent(response, row);
          }
        }
      }
      if (!outcomes.isEmpty()) {
        groups
            .computeIfAbsent(new Key(outcomes, changes), key -> new ArrayList<>())
            .add(withOutcomes(sample, rows, outcomes));
      }
    }
    return Stream.concat(
            groups.entrySet().stream()
                .map(
                    group ->
                        new PatternUnits(
                            sample,
                            basis,
                            new ResponsePattern(
                                layout, group.getKey().outcomes(), group.getKey().outcomes()),
                            group.getKey().changes(),
                            group.getValue(),
                            FamilyCells.NONE)),
            IntStream.range(0, layout.equations())
                .filter(equation -> layout.componentOf(layout.outcomeOf(equation)) == Layout.NONE)
                .mapToObj(equation -> ofEquation(sample, basis, equation, allChange))
                .sorted(Comparator.comparing(units -> !units.hasResidual())))
        .toArray(PatternUnits[]::new);
  }

  /** How many of some patterns, from the first, are normal, with a Sigma or with known errors. */
  public static int normal(PatternUnits[] patterns) {
    return (int) Arrays.stream(patterns).filter(units -> units.hasResidual()).count();
  }

  public boolean hasResidual() {
    return hasResidual;
  }

  public boolean hasSigma() {
    return pattern.block != Layout.NONE;
  }

  private static PatternUnits ofEquation(
      Sample sample, CoefficientBasis basis, int equation, boolean byRow) {
    boolean hasKnownErrors =
        sample.layout().hasResidual(sample.layout().responseOfEquation(equation));
    FamilyCells cells =
        hasKnownErrors
            ? FamilyCells.NONE
            : byRow
                    || !sample
                        .scales()
                        .get(sample.layout().responseOfEquation(equation))
                        .isAdditive()
                ? FamilyCells.ofRows(sample, equation)
                : FamilyCells.merged(sample, equation);

    return new PatternUnits(
        sample,
        basis,
        ResponsePattern.ofEquation(sample.layout(), equation),
        true,
        Arrays.stream(hasKnownErrors ? sample.rowsOfEquation(equation) : cells.rows())
            .mapToObj(row -> new int[] {row})
            .toList(),
        cells);
  }

  /** A panel's unit may have no normal answer on some occasions. */
  private static int[] withOutcomes(Sample sample, int[] rows, BitSet outcomes) {
    return rows.length == 1
        ? rows
        : Arrays.stream(rows)
            .filter(
                row ->
                    outcomes.stream()
                        .anyMatch(
                            outcome ->
                                sample.layout().occasionOf(outcome) == sample.occasion()[row]))
            .toArray();
  }

  /** An item's rows of the sample. */
  public int[] rowsOf(int item) {
    return sampleRow[pattern.wave[item]];
  }

  /** A family's further predictor has neither an offset nor a working value to start from. */
  private void readItem(Sample sample, CoefficientBasis basis, int item) {
    if (!sample.layout().isFirstPredictor(pattern.equation[item])) {
      return;
    }
    int response = pattern.response[item];
    double[] covariates = new double[sample.x().length];
    for (int unit = 0; unit < units; unit++) {
      int row = rowsOf(item)[unit];
      Arrays.setAll(covariates, c -> sample.x()[c][row]);
      double fit = basis.leastSquaresFit(pattern.equation[item], covariates);
      origin[item][unit] = sample.offset(row) + fit;
      y[item][unit] = sample.netOfOffset(response, row) - fit;
    }
  }

  private static double[][] workingDesign(Sample sample, CoefficientBasis basis, int[] rows) {
    Layout layout = sample.layout();
    double[][] design = Vectors.pick(sample.design(), rows);
    double[] covariates = new double[sample.x().length];
    for (int unit = 0; unit < rows.length; unit++) {
      int row = rows[unit];
      Arrays.setAll(covariates, c -> sample.x()[c][row]);
      basis.toWorkingCovariates(layout.periodOf(sample.occasion()[row]), covariates);
      for (int c = 0; c < covariates.length; c++) {
        design[c][unit] = covariates[c];
      }
    }
    if (layout.hasOffset()) {
      design[layout.firstColumn(layout.terms().size())] = new double[0];
    }
    return design;
  }

  private static double[][] columns(double[][][] design, int from, int to) {
    return Arrays.stream(design)
        .flatMap(wave -> Arrays.stream(wave, from, to))
        .toArray(double[][]::new);
  }
}
