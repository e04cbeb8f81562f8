package dev.canvass.design.calibration;

import dev.canvass.family.Support;
import dev.canvass.model.added.LearntScale;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.RoundingSteps;
import dev.canvass.model.response.TailLimit;
import dev.canvass.model.response.ValueBins;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Inquiry;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Chooses how each outcome is calibrated, and which of its values are possible. */
final class Calibrators {
  /**
   * With fewer rows, an outcome's distribution is left to the model, and only its mean is matched.
   */
  private static final int FEWEST_FOR_DISTRIBUTION = 30;

  private static final int FEWEST_FOR_MEAN = 10;
  private static final int FEWEST_EVENTS = 5;

  /** Over the root of the sample's size, it is about the standard error of a share. */
  private static final double HEAP_FOR_ROOT = 0.45;

  private Calibrators() {}

  static OutcomeCalibrator of(Inquiry inquiry, int outcome, int[] rows) {
    Sample sample = inquiry.sample().sample();
    int response = sample.layout().responseOf(outcome);
    ResponseScale scale = sample.scales().get(response);
    boolean retransforms = inquiry.retransforms(scale);
    double[] all = Vectors.pick(sample.y()[response], sample.observedRows(response).toArray());
    double lower =
        retransforms && Vectors.min(all, 0, all.length) >= 0 ? 0 : Double.NEGATIVE_INFINITY;
    TailLimit tail = retransforms ? TailLimit.of(scale, all) : TailLimit.NONE;
    if (retransforms && rows.length >= FEWEST_FOR_DISTRIBUTION) {
      double[] values = Vectors.pick(sample.y()[response], rows);
      double leastHeap = Math.min(ValueBins.LEAST_HEAP, HEAP_FOR_ROOT / Math.sqrt(rows.length));
      double[] lines = lines(inquiry, response);
      ValueBins bins = new ValueBins(values, scale, leastHeap, lines);
      boolean heaped = bins.hasHeapBeside(scale);
      boolean whole =
          heaped && !scale.step().rounds() && Arrays.stream(all).allMatch(y -> y == Math.rint(y));
      if (whole) {
        // A heap's bin must hold all that is rounded to it, or it would gain from its neighbours.
        bins = new ValueBins(values, scale.rounded(RoundingSteps.WHOLE_NUMBERS), leastHeap, lines);
      }
      LearntScale learnt = inquiry.sample().additions().scales().get(scale.name());
      if (!bins.isEmpty()) {
        return new Retransformation(
            outcome,
            bins,
            new Calibrated(
                0,
                null,
                Math.max(lower, bins.floor()),
                bins.ceiling(),
                whole,
                Double.isFinite(bins.ceiling()) ? TailLimit.NONE : tail),
            heaped || (learnt != null && learnt.hasEstimates()));
      }
    }
    // Without a term for a panel's units, only the bootstrap knows how precise a change is.
    boolean isUntied =
        sample.layout().panel() && !scale.hasResidual() && sample.unitTerm().isEmpty();
    Calibrated possible = new Calibrated(0, null, lower, Double.POSITIVE_INFINITY, false, tail);
    return rows.length >= FEWEST_FOR_MEAN && (!scale.isCount() || hasEvents(sample, response, rows))
        ? new MeanShift(outcome, possible, isUntied)
        : new OutcomeCalibrator.Unchanged(possible);
  }

  /**
   * The borders of the shares that are asked for. Values gather at round numbers, so a distribution
   * that is smooth across such a border would bias its share.
   */
  private static double[] lines(Inquiry inquiry, int response) {
    List<String> names = inquiry.sample().sample().layout().responses();
    return inquiry.requests().stream()
        .filter(request -> request.responses(names).contains(response))
        .flatMapToDouble(
            request ->
                request.indicator() instanceof Indicator.AtValue at && at.measure().isShare()
                    ? DoubleStream.of(
                        at.measure() == ThresholdMeasure.SHARE_ABOVE
                            ? Math.nextUp(at.setting())
                            : at.setting())
                    : DoubleStream.empty())
        .toArray();
  }

  /** Whether enough rows are off each end of a count's range. A bootstrap of no event has none. */
  private static boolean hasEvents(Sample sample, int response, int[] rows) {
    double[] y = sample.y()[response];
    Support support = sample.scales().get(response).family().support();
    return Math.min(
            Arrays.stream(rows).filter(row -> y[row] > 0).count(),
            Arrays.stream(rows)
                .filter(row -> y[row] < support.most(sample.trials(response, row)))
                .count())
        >= FEWEST_EVENTS;
  }
}
