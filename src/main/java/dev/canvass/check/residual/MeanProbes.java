package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.data.table.Numbers;
import dev.canvass.formula.Rewriting;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tests for what the linear predictor may lack: domain effects, curves and the design. */
final class MeanProbes {
  /** Domain effects and the design bias the estimates directly, so less of them is trivial. */
  private static final double SLIGHT_BIAS = 0.0025;

  /** A term counts as nested in the domains if they cut its levels into no more parts than this. */
  private static final double NEARLY_NESTED = 1.2;

  /** Fewer domains tell too little of their variance, and are better given coefficients. */
  private static final int LEAST_LEVELS = 5;

  private final SampleTable table;
  private final Sample sample;
  private final Roles roles;
  private final Advice advice;
  private final int[] unit;
  private final int[] period;
  private final Orthogonaliser fixed = new Orthogonaliser(1e-8);
  private final ProbeList probes;

  private MeanProbes(SampleTable table, ProbeList probes) {
    this.table = table;
    this.sample = table.sample();
    this.roles = table.roles();
    this.advice = new Advice(roles);
    this.probes = probes;
    this.unit = sample.unitOfRow();
    this.period = sample.periodOfRow();
    Arrays.stream(sample.x()).forEach(fixed::add);
  }

  static void add(
      ProbeList probes, SampleTable table, List<Covariate> covariates, Suspects suspects) {
    MeanProbes mean = new MeanProbes(table, probes);
    suspects.domains().forEach(domains -> mean.domainEffect(domains, suspects.oneGrouping()));

    covariates.stream()
        .filter(each -> each.straight() && !new Adapted(table).hasCurveIn(each))
        .forEach(mean::curve);
    FixedTermProbes.add(probes, table, covariates, mean.fixed);
    if (table.additions().made()) {
      // Beside so many columns, a missing intercept would pass for a trend in the design.
      mean.fixed.add(Vectors.ones(mean.sample.rows()));
    }
    mean.design(
        suspects.clusterSizes(),
        "cluster size",
        "Add the log of the cluster's size to both files and to the formula.");
    mean.design(
        suspects.weights(),
        "the weights",
        "Add the variables that the weights come from, such as strata or sizes, to the formula, or"
            + " set weighted_fit = true under [design].");
  }

  private void domainEffect(Suspects.Domains domains, boolean oneGrouping) {
    String by = domains.column();
    int[] domain = domains.ofRow();
    boolean isFixed =
        domains.columns().size() > 1
            ? spannedByFixedTerms(domain)
            : roles.formula().fixed().columns().contains(by)
                && (table.factors().contains(by) || Codes.distinct(domain) == 2);
    boolean isTerm =
        IntStream.range(0, sample.terms().size())
            .anyMatch(
                term ->
                    roles.formula().random().get(term).terms().intercept()
                        && Codes.groupAlike(domain, sample.terms().get(term).level()));
    if (isFixed || isTerm) {
      return;
    }
    List<String> lacking =
        domains.columns().stream().filter(column -> table.table().find(column).isEmpty()).toList();
    Remedy remedy =
        advice.adding(
            lacking.stream()
                .map("Add the column \"%s\" to the sample."::formatted)
                .collect(Collectors.joining(" ")),
            oneGrouping
                    || by.equals(roles.occasion())
                    || (domains.allSampled() && Codes.distinct(domain) < LEAST_LEVELS)
                ? domains.columns().stream()
                    .map(column -> "factor(" + Rewriting.grouping(List.of(column)) + ")")
                    .collect(Collectors.joining(" * "))
                : "(1 | " + Rewriting.grouping(domains.columns()) + ")");
    int[] blocks = blocksWithin(domain);
    Likeness.of(domain, blocks)
        .ifPresent(
            likeness ->
                domainEffect(
                    likeness,
                    "",
                    by,
                    "The domains of %2$s differ in %1$s by more than the model allows.",
                    remedy));
    if (sample.layout().periods() > 1 && !by.equals(roles.occasion())) {
      Likeness.of(Codes.crossed(domain, period), blocks)
          .ifPresent(
              likeness ->
                  domainEffect(
                      likeness,
                      "change",
                      by,
                      "The domains of %2$s change in %1$s by more than the model allows.",
                      remedy));
    }
  }

  /** Whether the fixed terms give each domain a coefficient, as an interaction of factors does. */
  private boolean spannedByFixedTerms(int[] domain) {
    return Codes.distinct(domain) <= sample.x().length
        && Arrays.stream(domain)
            .distinct()
            .allMatch(
                one ->
                    trend(
                            new double[][] {
                              Arrays.stream(domain)
                                  .mapToDouble(each -> each == one ? 1 : 0)
                                  .toArray()
                            })
                        .isEmpty());
  }

  private void domainEffect(
      Likeness likeness, String statistic, String by, String finding, Remedy remedy) {
    probes.forEachResponse(
        residuals -> likeness.measure(residuals.scores()),
        (response, measured) -> {
          double size = Likeness.size(measured);
          return new Evidence(
              new Subject(CheckKind.DOMAIN_EFFECT, response, statistic, by),
              measured.upperTailOfNormal(),
              Math.log1p(size),
              Evidence.Bearing.CAUSE.unless(size < SLIGHT_BIAS),
              finding.formatted(response, by),
              remedy);
        });
  }

  /** The levels of the coarsest term within the domains, whose own likeness is no evidence. */
  private int[] blocksWithin(int[] domain) {
    return sample.terms().stream()
        .filter(
            term ->
                term.count() > Codes.distinct(domain)
                    && Codes.count(Codes.crossed(domain, term.level()))
                        <= NEARLY_NESTED * term.count())
        .min(Comparator.comparingInt(RandomTerm::count))
        .map(RandomTerm::level)
        .orElse(unit);
  }

  /**
   * Tests a covariate against the spline that the advice names. Unlike a polynomial, that spline is
   * straight beyond the sample's range.
   */
  private void curve(Covariate covariate) {
    double[] distinct = Arrays.stream(Moments.sorted(covariate.columns()[0])).distinct().toArray();
    if (distinct.length < 3) {
      return;
    }
    List<Double> knots =
        DoubleStream.of(distinct.length < 5 ? new double[] {0.5} : new double[] {1 / 3.0, 2 / 3.0})
            .mapToObj(share -> knot(distinct, share))
            .distinct()
            .toList();
    String spline =
        "ns(%s, knots = c(%s))"
            .formatted(
                covariate.label(),
                knots.stream().map(Numbers::format).collect(Collectors.joining(", ")));
    double[][] columns =
        knots.stream()
            .map(
                knot ->
                    naturalCubic(
                        covariate.columns()[0], knot, distinct[0], distinct[distinct.length - 1]))
            .toArray(double[][]::new);
    trend(columns)
        .ifPresent(
            trend ->
                trend.probeScores(
                    probes,
                    CheckKind.CURVE,
                    covariate.label(),
                    Evidence.SLIGHT,
                    (response, measured) ->
                        "The relation of %s to %s is curved."
                            .formatted(response, covariate.label()),
                    advice.replacing(covariate.expression(), spline)));
  }

  /** A quantile of the distinct values, with as few digits as keep it near. */
  private static double knot(double[] distinct, double share) {
    double exact = Moments.quantile(distinct, share);
    double reach =
        Math.min(
            Moments.quantile(distinct, share + 0.05) - exact,
            exact - Moments.quantile(distinct, share - 0.05));
    return IntStream.rangeClosed(1, 16)
        .mapToDouble(digits -> new BigDecimal(exact, new MathContext(digits)).doubleValue())
        .filter(rounded -> Math.abs(rounded - exact) <= reach)
        .findFirst()
        .orElse(exact);
  }

  /** With x scaled to [0, 1] and the knot at k: (x - k)^3 beyond it, less (1 - k) x^3. */
  private static double[] naturalCubic(double[] x, double knot, double least, double greatest) {
    double k = (knot - least) / (greatest - least);
    return Arrays.stream(x)
        .map(value -> (value - least) / (greatest - least))
        .map(t -> Math.pow(Math.max(t - k, 0), 3) - (1 - k) * t * t * t)
        .toArray();
  }

  /** The model assumes that the design is not informative. */
  private void design(double[] values, String name, String remedy) {
    if (values.length == 0) {
      return;
    }
    // A weight of 0 has no log, and counts as the least of the others.
    double least = Arrays.stream(values).filter(value -> value > 0).min().orElse(1);
    trend(new double[][] {Arrays.stream(values).map(v -> Math.log(Math.max(v, least))).toArray()})
        .ifPresent(
            trend ->
                trend.probeScores(
                    probes,
                    CheckKind.DESIGN,
                    name.replace("the ", ""),
                    SLIGHT_BIAS,
                    (response, measured) ->
                        "The residuals of %s %s with %s, so the estimates may be biased."
                            .formatted(response, Trend.rises(measured) ? "rise" : "fall", name),
                    Remedy.of(remedy)));
  }

  private Optional<Trend> trend(double[][] columns) {
    return Trend.beyond(fixed, columns, sample.cluster(), sample.clusters().size());
  }
}
