package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Subject;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.ModelLimits;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tests for slopes that vary between the levels of one term: each covariate's, and that of the
 * fitted value. Slopes that rise and fall together, as those of several kinds of income do, can
 * each seem nearly constant. Each test looks both for slopes that differ at all, and for slopes
 * that follow the intercepts.
 */
final class SlopeProbes {
  private static final int LEAST_SPARE_UNITS = 5;

  /** The trivial size is smaller than in other checks, since clipping understates a departure. */
  private static final double SLIGHT = Evidence.SLIGHT / 2;

  /** A centred covariate is clipped at this many of its sds. */
  private static final double LIMIT = 1.5;

  /**
   * A covariate is part of the fitted value if it adds this share of the largest one's variance.
   */
  private static final double LEAST_PART = 0.04;

  /**
   * The place of {@link #fanning} after the measures of a {@link Likeness}, and its share of false
   * alarms.
   */
  private static final int FANNING = 4;

  private static final double FANNING_SHARE = 0.3;

  /** A covariate without a slope in the term, centred within its levels. */
  private record SlopeCandidate(String label, double[][] columns) {}

  private final SampleTable table;
  private final Sample sample;
  private final int term;
  private final List<String> grouping;
  private final double[] delta;

  /** Each row's level and period. */
  private final int[] cell;

  private SlopeProbes(SampleTable table, int term, double[] delta) {
    this.delta = delta;
    this.table = table;
    this.sample = table.sample();
    this.term = term;
    this.grouping = table.roles().grouping(term);
    this.cell = Codes.crossed(sample.terms().get(term).level(), sample.periodOfRow());
  }

  static void add(ProbeList probes, SampleTable table, List<Covariate> covariates, TypicalFit fit) {
    Sample sample = table.sample();
    // Where occasions share the effects, a slope in time lies between a panel unit's own rows.
    int[] blocks =
        sample.layout().periods() > 1
            ? sample.unitOfRow()
            : IntStream.range(0, sample.rows()).toArray();
    for (int term : table.termsOfDistinctGroupings()) {
      if (table.roles().formula().random().get(term).isAdded()) {
        continue;
      }
      Likeness.of(sample.terms().get(term).level(), blocks)
          .ifPresent(
              likeness ->
                  new SlopeProbes(table, term, fit.delta()[term])
                      .add(probes, likeness, covariates, fit.fitted()));
    }
  }

  private void add(
      ProbeList probes, Likeness likeness, List<Covariate> covariates, double[][] fitted) {
    Adapted adapted = new Adapted(table);
    boolean hasSum = adapted.hasSlopesBy(grouping);
    if (hasSum && adapted.hasOnePredictor()) {
      return;
    }
    List<String> sloped =
        table.roles().formula().random().stream()
            .filter(bar -> bar.groupsBy(grouping))
            .flatMap(bar -> bar.terms().columns().stream())
            .toList();
    List<SlopeCandidate> candidates =
        covariates.stream()
            .filter(covariate -> !covariate.isAmong(sloped))
            .map(
                covariate ->
                    new SlopeCandidate(
                        covariate.label(), Covariate.within(covariate.columns(), cell)))
            .filter(candidate -> candidate.columns().length > 0 && hasRoom(List.of(candidate)))
            .toList();
    List<Likeness> slopes =
        candidates.stream().map(each -> slopes(likeness, each.columns())).toList();
    for (int response = 0; response < fitted.length; response++) {
      for (int i = 0; i < slopes.size(); i++) {
        SlopeCandidate candidate = candidates.get(i);
        probes.all.add(probe(slopes.get(i), response, List.of(candidate), candidate.columns()));
      }
      if (!hasSum) {
        together(likeness, response, candidates, fitted[response]).ifPresent(probes.all::add);
      }
    }
  }

  /**
   * Along the sum of the candidates' main parts of the fitted value, from its regression on them.
   */
  private Optional<Probe> together(
      Likeness likeness, int response, List<SlopeCandidate> candidates, double[] fitted) {
    double[][] columns =
        candidates.stream()
            .flatMap(candidate -> Arrays.stream(candidate.columns()))
            .toArray(double[][]::new);
    int m = columns.length;
    int n = fitted.length;
    double[] gram = new double[m * m];
    Arrays.setAll(
        gram,
        i ->
            i % m > i / m
                ? 0
                : Vectors.dot(columns[i / m], columns[i % m], n) * (i % m == i / m ? 1 + 1e-8 : 1));
    if (candidates.size() < 2 || !Dense.cholesky(gram, gram, m)) {
      return Optional.empty();
    }
    double[] slopes =
        Arrays.stream(columns).mapToDouble(column -> Vectors.dot(column, fitted, n)).toArray();
    Dense.solveLower(gram, slopes, m);
    Dense.solveLowerTransposed(gram, slopes, m);
    double[][] parts = new double[candidates.size()][n];
    for (int i = 0, c = 0; i < parts.length; i++) {
      for (double[] column : candidates.get(i).columns()) {
        Vectors.addScaled(parts[i], slopes[c++], column, n);
      }
    }
    double[] squares =
        Arrays.stream(parts).mapToDouble(part -> Vectors.dot(part, part, n)).toArray();
    double least = LEAST_PART * Arrays.stream(squares).max().orElseThrow();
    int[] main = IntStream.range(0, parts.length).filter(i -> squares[i] > least).toArray();
    List<SlopeCandidate> named = Arrays.stream(main).mapToObj(candidates::get).toList();
    double[][] sum = new double[1][n];
    Arrays.stream(main).forEach(i -> Vectors.addScaled(sum[0], 1, parts[i], n));
    return named.size() > 1 && hasRoom(named)
        ? Optional.of(probe(slopes(likeness, sum), response, named, sum))
        : Optional.empty();
  }

  private Likeness slopes(Likeness intercepts, double[][] columns) {
    return intercepts.ofSlopes(
        Covariate.within(
            Arrays.stream(columns).map(SlopeProbes::clipped).toArray(double[][]::new), cell));
  }

  private Probe probe(
      Likeness slopes, int response, List<SlopeCandidate> named, double[][] columns) {
    String name = sample.layout().responses().get(response);
    String by = String.join(":", grouping);

    List<String> labels = named.stream().map(SlopeCandidate::label).toList();
    return new Probe(
        response,
        residuals ->
            DoubleStream.concat(
                    Arrays.stream(slopes.measure(residuals.clippedScores())),
                    DoubleStream.of(fanning(residuals, response, columns)))
                .toArray(),
        measured -> {
          double size =
              Math.max(
                  Likeness.size(measured),
                  measured.excess(FANNING)
                      / Math.max(measured.expected(FANNING), 1)
                      * columns.length
                      / sample.rows()
                      * measured.sizeFactor());
          double pValue =
              Math.min(
                  1,
                  Math.min(
                      measured.upperTailOfNormal() / (1 - FANNING_SHARE),
                      measured.upperTailOfChiSquare(FANNING, columns.length) / FANNING_SHARE));

          return new Evidence(
              new Subject(CheckKind.SLOPE, name, String.join(" + ", labels), by),
              pValue,
              Math.log1p(size),
              Evidence.Bearing.CAUSE.unless(size < SLIGHT),
              (labels.size() == 1
                      ? "The slope of %s on %s varies by %s."
                      : "The slopes of %s on %s vary together by %s.")
                  .formatted(name, String.join(", ", labels), by),
              new Advice(table.roles()).slopes(grouping, labels));
        });
  }

  /** A few far values would leave a level with few pairs that count. */
  private static double[] clipped(double[] centred) {
    double limit = LIMIT * Moments.sd(centred);
    return Arrays.stream(centred).map(value -> Math.max(-limit, Math.min(limit, value))).toArray();
  }

  /**
   * Tukey's test of slopes that follow the levels' intercepts: a {@link Trend} in their product. A
   * unit's own part is taken out of the intercept, or a spread that grows with the covariate would
   * pass for such slopes. Among n units with the variance s^2, that part of the standardised effect
   * is about its score times s^2 / ((n - 2) sqrt(Delta + s^2 / n)).
   */
  private double fanning(ResponseResiduals residuals, int response, double[][] columns) {
    Layout layout = sample.layout();
    int intercept = layout.terms().get(term).columns().indexOf(Layout.INTERCEPT);
    if (intercept < 0) {
      return 0;
    }
    int[] level = sample.terms().get(term).level();
    int[] effect = new int[layout.occasions().size()];
    Arrays.setAll(
        effect,
        occasion ->
            layout.effect(term, layout.equationOf(layout.outcome(occasion, response)), intercept));
    int cells = Codes.count(cell);
    double[] sizes = new double[cells];
    double[] sums = new double[cells];
    double[] clippedSums = new double[cells];
    for (int row : residuals.rows()) {
      sizes[cell[row]]++;
      sums[cell[row]] += residuals.scores()[row];
      clippedSums[cell[row]] += residuals.clippedScores()[row];
    }
    double variance =
        residuals.rows().length / Vectors.dot(residuals.scores(), residuals.scores(), level.length);
    double[] products = new double[level.length];
    int effects = layout.effects(term);
    for (int row : residuals.rows()) {
      int own = effect[sample.occasion()[row]];
      double n = sizes[cell[row]];
      double ofOthers =
          residuals.effects()[term][own][level[row]]
              - (residuals.scores()[row] - sums[cell[row]] / n)
                  * variance
                  / (Math.max(1, n - 2) * Math.sqrt(delta[own * effects + own] + variance / n));
      products[row] =
          Double.isNaN(ofOthers)
              ? 0
              : ofOthers * (residuals.clippedScores()[row] - clippedSums[cell[row]] / n);
    }
    return new Trend(columns, level.length).measure(products)[0];
  }

  /** Whether the model could be fitted with these slopes too. */
  private boolean hasRoom(List<SlopeCandidate> more) {
    Layout layout = sample.layout();
    int width =
        layout.width(term) + more.stream().mapToInt(candidate -> candidate.columns().length).sum();
    int[] sizes = new int[Codes.count(cell)];
    Arrays.stream(cell).forEach(each -> sizes[each]++);
    return width * layout.equations() <= ModelLimits.MOST_EFFECTS
        && Arrays.stream(sizes).map(size -> Math.max(0, size - width)).sum()
            >= LEAST_SPARE_UNITS * layout.periods();
  }
}
