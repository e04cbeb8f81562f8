package dev.canvass.check;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.check.finding.Tail;
import dev.canvass.data.table.Numbers;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.ResponseKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Checks of one response for equal values, which a continuous model never gives: rounding, ties at
 * a threshold, and a heap at either end. Rounding is seen and not inferred, so its p-value is 0 or
 * 1.
 */
final class Ties {
  /** A step is noted from this many residual sds, and fails from the next. */
  private static final double VISIBLE_STEP = 0.1;

  private static final double COARSE_STEP = 0.25;
  private static final int NEIGHBOURS = 5;
  private static final int LEAST_TIES = 3;

  private final Posterior posterior;
  private final int response;
  private final ResponseScale scale;
  private final Advice advice;

  /** Sorted, and without the censored ones. */
  private final double[] values;

  private final int observed;

  private Ties(SampleTable table, Posterior posterior, int response) {
    this.posterior = posterior;
    this.response = response;
    this.scale = posterior.scale(0, response);
    this.advice = new Advice(table.roles());
    double[] all =
        Vectors.pick(table.sample().y()[response], table.sample().observedRows(response).toArray());
    this.observed = all.length;
    this.values = Moments.sorted(Arrays.stream(all).filter(y -> scale.censoring(y) == 0).toArray());
  }

  static List<Evidence> of(
      SampleTable table, Posterior posterior, int response, double[] thresholds) {
    Ties ties = new Ties(table, posterior, response);
    List<Evidence> evidence = new ArrayList<>(List.of(ties.heap(true), ties.heap(false)));
    if (!ties.scale.step().rounds()) {
      RoundingSteps step = Steps.apparent(ties.values);
      evidence.add(ties.rounding(step));
      Arrays.stream(thresholds).forEach(threshold -> evidence.add(ties.threshold(threshold, step)));
    }
    return evidence;
  }

  private Evidence rounding(RoundingSteps step) {
    double coarseness =
        step.width()
            * Math.sqrt(
                Arrays.stream(values)
                        .map(y -> Math.exp(2 * scale.logJacobian(y)))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0)
                    / unitVariance());
    return new Evidence(
        new Subject(CheckKind.ROUNDING, scale.name(), "", ""),
        coarseness > VISIBLE_STEP ? 0 : 1,
        coarseness * coarseness / 12,
        Evidence.Bearing.CAUSE.unless(coarseness < COARSE_STEP),
        "%s values of %s are rounded to steps of %s, which the model takes for exact."
            .formatted(isWhole(step) ? "The" : "Most", scale.name(), Numbers.format(step.width())),
        remedy(step));
  }

  /**
   * Half the ties would lie below the threshold if they were exact. Rounding moves others across it
   * too.
   */
  private Evidence threshold(double threshold, RoundingSteps step) {
    long ties = count(threshold);
    double moved = ties / 2.0;
    if (step.rounds() && !step.has(threshold)) {
      ties = count(step.nearest(threshold));
      moved =
          Math.max(
              moved,
              ties
                  * Math.abs(threshold - step.ceiling(threshold) + step.width() / 2)
                  / step.width());
    }
    double below =
        (Arrays.stream(posterior.sample().y()[response]).filter(y -> y < threshold).count() + 1.0)
            / (observed + 2);
    double bias = moved / observed;
    double variance = below * (1 - below);
    boolean visible = ties >= LEAST_TIES && bias > 0.5 * Math.sqrt(variance / observed);
    // A heap at the threshold that its neighbours lack is not from those steps.
    boolean onSteps =
        step.rounds() && count(threshold) < 3 * neighbourCount(threshold, step) + LEAST_TIES;
    return new Evidence(
        new Subject(
            CheckKind.TIES,
            scale.name(),
            new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, threshold).label(),
            ""),
        visible ? 0 : 1,
        bias * bias / variance,
        Evidence.Bearing.CAUSE.unless(bias < Math.min(0.005, 0.1 * variance)),
        "Ties of %s at %s (%s of the sample) put the share below %s out by about %s percentage points."
            .formatted(
                scale.name(),
                Numbers.format(
                    step.rounds() && !step.has(threshold) ? step.nearest(threshold) : threshold),
                Advice.percent((double) ties / observed),
                Numbers.format(threshold),
                Advice.number(100 * bias)),
        onSteps
            ? remedy(step)
            : Remedy.of(
                "If they are rounded answers, round all of %s as coarsely and set step under its [response] table. If they are exact, use a threshold that lies between values."
                    .formatted(scale.name())));
  }

  private long neighbourCount(double value, RoundingSteps step) {
    return Math.max(
        count(step.nearest(value - step.width())), count(step.nearest(value + step.width())));
  }

  /** Is the end value no commoner than the next few, and may the step beyond it be empty? */
  private Evidence heap(boolean least) {
    double[] nearest =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[least ? i : values.length - 1 - i])
            .distinct()
            .limit(NEIGHBOURS + 1)
            .toArray();
    double end = nearest[0];
    int ties = (int) count(end);
    int near = (int) Arrays.stream(nearest).mapToLong(this::count).sum();
    boolean hasBound =
        Arrays.stream(posterior.sample().y()[response])
            .anyMatch(y -> scale.censoring(y) != 0 && (least ? y < end : y > end));
    double share = (double) ties / observed;
    return new Evidence(
        new Subject(CheckKind.TIES, scale.name(), least ? "minimum" : "maximum", ""),
        hasBound
            ? 1
            : Math.min(
                1,
                2
                    * Math.min(
                        // Counts on a few coarse steps differ whatever the model.
                        nearest.length <= NEIGHBOURS
                            ? 1
                            : Tail.ofBinomial(ties, near, 1.0 / nearest.length),
                        Math.exp(-leastBeyond(end, least)))),
        10 * share,
        Evidence.Bearing.CAUSE.unless(share < 0.005),
        "Of the values of %s, %s are tied at the %s, %s."
            .formatted(
                scale.name(),
                Advice.percent(share),
                least ? "minimum" : "maximum",
                Numbers.format(end)),
        advice.recording(
            "",
            scale,
            new ResponseKey.Bounds(least ? end : scale.lower(), least ? scale.upper() : end)));
  }

  /**
   * The least count to expect a step h beyond the end. Any mixture of normals with the sd s has f(y
   * + h) f(y - h) >= f(y)^2 exp(-h^2 / s^2). Each count is moved by its sd, against the finding.
   */
  private double leastBeyond(double end, boolean least) {
    RoundingSteps step = scale.step();
    double inwards = least ? step.width() : -step.width();
    if (!step.rounds()
        || !(scale.transformation() instanceof Transformation.Identity)
        || posterior.sample().spread().varies()
        || end - inwards <= scale.lower()
        || end - inwards >= scale.upper()) {
      return 0;
    }
    double inner = count(step.nearest(end + inwards));
    return Math.pow(count(end) - Math.sqrt((double) count(end)), 2)
        / (inner + Math.sqrt(inner) + 1)
        * Math.exp(-inwards * inwards / unitVariance());
  }

  private double unitVariance() {
    Layout layout = posterior.sample().layout();
    return IntStream.range(0, layout.occasions().size())
        .mapToDouble(occasion -> posterior.unitVariance(0, layout.outcome(occasion, response)))
        .average()
        .orElseThrow();
  }

  private Remedy remedy(RoundingSteps step) {
    if (Arrays.stream(values).allMatch(y -> y == 0 || y == 1)) {
      return advice.response(scale.name(), new ResponseKey.FamilyName("binomial"));
    }
    return advice.recording(
        isWhole(step)
            ? ""
            : "Round the other values to the same steps, or make a top code a bound.",
        scale,
        new ResponseKey.RoundingStep(step.width()));
  }

  private boolean isWhole(RoundingSteps step) {
    return Arrays.stream(values).allMatch(step::has);
  }

  private long count(double value) {
    return Arrays.stream(values).filter(y -> y == value).count();
  }
}
