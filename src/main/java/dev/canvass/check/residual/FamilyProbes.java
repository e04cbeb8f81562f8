package dev.canvass.check.residual;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.data.table.Numbers;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.family.Support;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.spec.ResponseKey;
import java.util.Arrays;
import java.util.Objects;

/** Tests of one response's family: its dispersion, its zeros and its calibration. */
final class FamilyProbes {
  static final Remedy OTHERWISE =
      Remedy.of(
          "Check the largest residuals in residuals.csv, and look for a missing covariate or random"
              + " term. Until then, compare with the direct estimates.");

  /** Intervals change by under 5% with a variance that is out by this share. */
  private static final double SLIGHT_DISPERSION = 0.1;

  /** As a share of all rows. */
  private static final double SLIGHT_ZEROS = 0.01;

  /** A larger squared Pearson residual counts as this, so that one outlier is no overdispersion. */
  private static final double LARGEST_SQUARE = 16;

  private final Sample sample;
  private final Advice advice;
  private final int response;
  private final String name;
  private final Family family;
  private final int[] rows;
  private final double[] trials;

  private final Orthogonaliser fixed = new Orthogonaliser(1e-8);

  private FamilyProbes(SampleTable table, int response) {
    this.sample = table.sample();
    this.advice = new Advice(table.roles());
    this.response = response;
    Layout layout = sample.layout();
    this.name = layout.responses().get(response);
    this.family = sample.scales().get(response).family();
    this.rows = sample.observedRows(response).toArray();
    this.trials = sample.trials(response, rows);
    Arrays.stream(sample.x()).forEach(column -> fixed.add(Vectors.pick(column, rows)));
  }

  static void add(ProbeList probes, SampleTable table, TypicalFit fit) {
    for (int response = 0; response < table.sample().y().length; response++) {
      if (!table.sample().layout().hasResidual(response)) {
        new FamilyProbes(table, response).add(probes, fit.fitted()[response]);
      }
    }
  }

  private void add(ProbeList probes, double[] fitted) {
    // The mean of a yes or no fixes its variance and its zeros. An area's own effect takes up any
    // dispersion, and its effective count is not whole.
    Support support = family.support();
    if (!sample.layout().areaLevel()
        && (!support.whole() || Arrays.stream(trials).anyMatch(n -> support.most(n) > 1))) {
      probes.all.add(new Probe(response, this::pearson, this::judgeDispersion));
      if (support.whole()) {
        probes.all.add(new Probe(response, this::zeros, this::judgeZeros));
      }
    }
    double[] offset = new double[sample.rows()];
    Arrays.setAll(offset, sample::offset);
    calibration(
        probes,
        "offset",
        Evidence.Bearing.CAUSE,
        new double[][] {offset},
        "The mean of %s does not follow the offset as the model takes it to.",
        Remedy.of(
            "Check the offset. If it is right, add what is inside offset() to the formula as a term"
                + " too, which frees its slope."));
    double centre = Moments.mean(Vectors.pick(fitted, rows));
    double reach = 2.5 * Moments.sd(Vectors.pick(fitted, rows));
    double[] centred =
        Arrays.stream(fitted)
            .map(value -> Math.max(-reach, Math.min(reach, value - centre)))
            .toArray();
    calibration(
        probes,
        "fitted",
        Evidence.Bearing.SYMPTOM,
        new double[][] {
          Arrays.stream(centred).map(t -> t * t).toArray(),
          Arrays.stream(centred).map(t -> t * t * t).toArray()
        },
        "The fitted means of %s are not calibrated: the high or the low ones miss the sample's.",
        Remedy.of("Add curves or interactions of the strongest covariates to the formula."));
  }

  /**
   * A trend of the scores beyond the fixed terms. In powers of the fitted value it is Pregibon's
   * link test.
   */
  private void calibration(
      ProbeList probes,
      String statistic,
      Evidence.Bearing bearing,
      double[][] columns,
      String finding,
      Remedy remedy) {
    Trend.beyond(
            fixed,
            Vectors.pick(columns, rows),
            Vectors.pick(sample.cluster(), rows),
            sample.clusters().size())
        .ifPresent(
            trend ->
                probes.all.add(
                    new Probe(
                        response,
                        residuals -> trend.measure(Vectors.pick(residuals.scores(), rows)),
                        measured ->
                            new Evidence(
                                new Subject(CheckKind.CALIBRATION, name, statistic, ""),
                                trend.pValue(measured),
                                Math.log1p(trend.size(measured)),
                                bearing.unless(trend.size(measured) < Evidence.SLIGHT),
                                finding.formatted(name),
                                remedy))));
  }

  /** The mean squared Pearson residual, with a limit on each square and without. */
  private double[] pearson(ResponseResiduals residuals) {
    ResponseResiduals.FamilyValues values = Objects.requireNonNull(residuals.familyValues());
    double limited = 0;
    double whole = 0;
    for (int i = 0; i < rows.length; i++) {
      Given given = values.given()[rows[i]];
      double square =
          Math.pow(values.y()[rows[i]] - family.mean(given), 2) / family.variance(given);
      limited += Math.min(square, LARGEST_SQUARE);
      whole += square;
    }
    return new double[] {limited / rows.length, whole / rows.length};
  }

  private Evidence judgeDispersion(Probe.Measured measured) {
    double ratio = measured.observed()[1] / measured.expected(1);
    boolean over = measured.excess(0) > 0;
    return new Evidence(
        new Subject(CheckKind.DISPERSION, name, "", ""),
        measured.twoSidedTail(),
        // A missing term of the mean makes counts vary more too, and is better mended first.
        Math.min(Math.abs(Math.log(ratio)), Evidence.SLIGHT),
        (over ? Evidence.Bearing.CAUSE : Evidence.Bearing.SYMPTOM)
            .unless(Math.abs(ratio - 1) < SLIGHT_DISPERSION),
        "The %s of %s are %sdispersed: their variance is about %s times the %s family's."
            .formatted(
                family.support().whole() ? "counts" : "values",
                name,
                over ? "over" : "under",
                Advice.number(ratio),
                family.name()),
        over || !family.support().whole()
            ? wider()
            : Remedy.of(
                "The intervals are then too wide. If the counts are large, fit them as normal, with"
                    + " step = 1."));
  }

  /** The zeros less those that the fitted means predict, and then the zeros. */
  private double[] zeros(ResponseResiduals residuals) {
    ResponseResiduals.FamilyValues values = Objects.requireNonNull(residuals.familyValues());
    double zeros = 0;
    double predicted = 0;
    for (int i = 0; i < rows.length; i++) {
      zeros += values.y()[rows[i]] == 0 ? 1 : 0;
      predicted += Math.exp(family.logDensity(0, values.given()[rows[i]]));
    }
    return new double[] {zeros - predicted, zeros};
  }

  private Evidence judgeZeros(Probe.Measured measured) {
    double excess = measured.excess(0);
    double share = Math.abs(excess) / rows.length;
    return new Evidence(
        new Subject(CheckKind.ZEROS, name, "", ""),
        Math.abs(excess) < 1 ? 1 : measured.twoSidedTail(),
        Math.min(share, Evidence.SLIGHT),
        // Any overdispersion that the family lacks makes zeros too.
        (excess < 0 || !family.parameters().isEmpty()
                ? Evidence.Bearing.CAUSE
                : Evidence.Bearing.SYMPTOM)
            .unless(share < SLIGHT_ZEROS),
        "The sample has %s zeros of %s, where the model expects about %s."
            .formatted(
                Numbers.format(measured.observed()[1]),
                name,
                Advice.number(Math.max(0, Math.rint(measured.observed()[1] - excess)))),
        excess > 0 && family.parameters().isEmpty()
            ? wider()
            : Remedy.of(
                excess > 0
                    ? "Add a covariate that tells which units can have a count at all, or model"
                        + " whether there is any as a binomial response."
                    : "Check that rows with 0 were not left out or recorded as missing."));
  }

  private Remedy wider() {
    if (family.wider().isPresent()) {
      return advice.response(name, new ResponseKey.FamilyName(family.wider().get().name()));
    }
    return sample.scales().get(response).isYesOrNo()
        ? Remedy.of(
            "Add a random term with a level for each row, such as (1 | a:b) for the columns that"
                + " tell the rows apart.")
        : OTHERWISE;
  }
}
