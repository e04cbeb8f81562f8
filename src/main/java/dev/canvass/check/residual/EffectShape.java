package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Levels;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Whether one response's effects in one term are far from normal. The statistic is Shapiro and
 * Francia's 1 - r^2 of the standardised effects' normal plot, in the column and period where it is
 * largest for their number.
 */
final class EffectShape {
  private static final int LEAST_LEVELS = 8;
  private static final double SLIGHT = 0.03;

  /** A level is named if it lies this many robust sds from the median. */
  private static final double FAR = 4;

  private static final int MOST_NAMED = 3;

  private final SampleTable table;
  private final int term;
  private final int response;
  private final boolean allSampled;
  private final int[] effects;

  /** For each of those, the levels that inform it and their normal scores. */
  private final int[][] levels;

  private final double[][] normalScores;
  private final double[][] observed;

  private EffectShape(
      SampleTable table, int term, int response, double[][] standardised, boolean allSampled) {
    Layout layout = table.sample().layout();
    this.table = table;
    this.term = term;
    this.allSampled = allSampled;
    this.response = response;
    this.observed = standardised;
    IntFunction<int[]> informed =
        effect ->
            IntStream.range(0, standardised[effect].length)
                .filter(level -> !Double.isNaN(standardised[effect][level]))
                .toArray();
    this.effects =
        IntStream.range(0, layout.effects(term))
            .filter(
                effect ->
                    layout.responseOfEquation(effect / layout.width(term)) == response
                        && informed.apply(effect).length >= LEAST_LEVELS)
            .toArray();
    this.levels = Arrays.stream(effects).mapToObj(informed).toArray(int[][]::new);
    this.normalScores =
        Arrays.stream(levels)
            .map(
                some ->
                    IntStream.range(0, some.length)
                        .mapToDouble(i -> Normal.quantile((i + 0.625) / (some.length + 0.25)))
                        .toArray())
            .toArray(double[][]::new);
  }

  /** The sample's own standardised effects tell which levels have any. */
  static void add(
      ProbeList probes, SampleTable table, double[][][] standardised, Suspects suspects) {
    for (int term = 0; term < standardised.length; term++) {
      if (table.roles().formula().random().get(term).source() == Formula.Bar.Source.ADDED_SLOPE) {
        continue;
      }
      for (int response = 0; response < table.sample().y().length; response++) {
        EffectShape shape =
            new EffectShape(table, term, response, standardised[term], suspects.allSampled()[term]);
        if (shape.effects.length > 0
            && table.sample().terms().get(term).structure().isIndependent()) {
          probes.all.add(new Probe(response, shape::measure, shape::judge));
        }
      }
    }
  }

  /** The root shortens the statistic's tail to one that {@link Tail} can extend. */
  private double[] measure(ResponseResiduals residuals) {
    double[] worst = {0, 0, 0};
    for (int i = 0; i < effects.length; i++) {
      double[] sorted = Vectors.pick(residuals.effects()[term][effects[i]], levels[i]);
      Arrays.sort(sorted);
      double misfit = 1 - Math.pow(Moments.correlation(sorted, normalScores[i]), 2);
      double statistic = Math.sqrt(misfit * sorted.length);
      worst = statistic > worst[0] ? new double[] {statistic, misfit, i} : worst;
    }
    return worst;
  }

  private Evidence judge(Probe.Measured measured) {
    Layout layout = table.sample().layout();
    int worst = (int) measured.observed()[2];
    String name = layout.responses().get(response);
    String by = layout.terms().get(term).name();
    String column = layout.terms().get(term).columns().get(effects[worst] % layout.width(term));
    boolean intercept = column.equals(Layout.INTERCEPT);
    int[] far = farLevels(worst);
    double excess = measured.excess(1);
    double size = -Math.log1p(-excess) * levels[worst].length / table.sample().rows();
    // In an adaptive fit a slight misfit matters only to levels so far out that they are shrunk too
    // much.
    boolean harmless = table.additions().made() && far.length == 0 && size < Evidence.SLIGHT;
    return new Evidence(
        new Subject(CheckKind.EFFECT_SHAPE, name, "", by),
        measured.upperTail(),
        size,
        Evidence.Bearing.CAUSE.unless(excess < SLIGHT || harmless),
        "The %s of %s by %s are far from normal%s."
            .formatted(
                intercept ? "effects" : "slopes on " + column,
                name,
                by,
                far.length == 0
                    ? ""
                    : ", above all in "
                        + Arrays.stream(far)
                            .mapToObj(this::describe)
                            .collect(Collectors.joining(", "))),
        intercept
                && far.length > 0
                && Arrays.stream(far).noneMatch(this::isOneUnit)
                && canHaveCoefficients(far)
            ? new Advice(table.roles())
                .adding(
                    "Check those levels' data, and if they are right give each a coefficient.",
                    Arrays.stream(far).mapToObj(this::indicator).collect(Collectors.joining(" + ")))
            : Remedy.of(
                "Add a covariate that tells the levels of %s apart, such as their kind or region, to both files and to the formula%s."
                    .formatted(by, intercept ? "" : ", times " + column)));
  }

  /** The label of a level of one unit may be its id, so such a level goes by its first row. */
  private String describe(int level) {
    return isOneUnit(level)
        ? "the level of row %d in residuals.csv"
            .formatted(table.table().rowNumber(rowsOf(level).findFirst().orElseThrow()))
        : Spelling.quote(table.sample().terms().get(term).levels().get(level));
  }

  private boolean isOneUnit(int level) {
    Sample sample = table.sample();
    return !sample.layout().areaLevel()
        && rowsOf(level).mapToDouble(sample::unitsIn).sum()
            == rowsOf(level).map(row -> sample.occasion()[row]).distinct().count();
  }

  private IntStream rowsOf(int level) {
    int[] levelOfRow = table.sample().terms().get(term).level();
    return IntStream.range(0, levelOfRow.length).filter(row -> levelOfRow[row] == level);
  }

  /** Empty unless a few stand apart from all the rest. */
  private int[] farLevels(int which) {
    double[] values = observed[effects[which]];
    double[] informed = Vectors.pick(values, levels[which]);
    double median = Moments.quantile(Moments.sorted(informed), 0.5);
    double sd =
        Moments.quantile(
                Moments.sorted(
                    Arrays.stream(informed).map(value -> Math.abs(value - median)).toArray()),
                0.5)
            / Normal.quantile(0.75);
    int[] far =
        Arrays.stream(levels[which])
            .filter(level -> Math.abs(values[level] - median) > FAR * sd)
            .toArray();
    return far.length <= MOST_NAMED ? far : new int[0];
  }

  /**
   * Taking levels out of a term narrows the intervals of unsampled ones, which may lie as far out.
   * A coefficient also needs values in every equation, and labels that a formula can quote.
   */
  private boolean canHaveCoefficients(int[] some) {
    Sample sample = table.sample();
    int[] level = sample.terms().get(term).level();
    return allSampled
        && table.additions().lookups().stream()
            .noneMatch(lookup -> table.roles().grouping(term).contains(lookup.column()))
        && Arrays.stream(some)
            .allMatch(
                each ->
                    table.levels().get(term).key(each).stream()
                            .noneMatch(label -> label.contains("\""))
                        && IntStream.range(0, sample.layout().equations())
                            .allMatch(
                                equation ->
                                    Arrays.stream(sample.rowsOfEquation(equation))
                                        .anyMatch(row -> level[row] == each)));
  }

  private String indicator(int level) {
    Levels all = table.levels().get(term);
    return IntStream.range(0, all.columns().size())
        .mapToObj(
            c ->
                "%s == \"%s\""
                    .formatted(
                        new Expression.Name(all.columns().get(c)).label(), all.key(level).get(c)))
        .collect(Collectors.joining(" & ", "I(", ")"));
  }
}
