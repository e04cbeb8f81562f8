package dev.canvass.check;

import dev.canvass.check.finding.Advice;
import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;
import dev.canvass.check.finding.Tail;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;

/**
 * A statistic of one response on one occasion, in the sample and in replicates of it.
 *
 * @param by the column of domains, for their discrepancy from the replicates' means; otherwise
 *     empty
 * @param observations the values that the statistic rests on
 */
public record PredictiveCheck(
    String response,
    String occasion,
    String statistic,
    String by,
    double observed,
    double[] replicates,
    int observations) {
  /** The share of replicates above the sample's value, with ties counted half. */
  public double tailProbability() {
    return Arrays.stream(replicates)
        .map(value -> value > observed ? 1 : value == observed ? 0.5 : 0)
        .average()
        .orElseThrow();
  }

  /** Such as "skewness of workup, 1978". */
  public String label() {
    return statistic
        + " of "
        + response
        + (by.isEmpty() ? "" : " by " + by)
        + (occasion.isEmpty() ? "" : ", " + occasion);
  }

  public Subject subject() {
    return new Subject(
        CheckKind.PREDICTIVE, response + (occasion.isEmpty() ? "" : ":" + occasion), statistic, by);
  }

  /** A departure of a smaller size is trivial. */
  Evidence evidence(double slight, Remedy remedy) {
    double expected = Moments.mean(replicates);
    double size =
        (by.isEmpty()
                ? Math.pow(observed - expected, 2) / Moments.variance(replicates)
                : observed - expected)
            / observations;
    return new Evidence(
        subject(),
        by.isEmpty() ? Tail.twoSided(observed, replicates) : Tail.upper(observed, replicates),
        Math.log1p(size),
        Evidence.Bearing.SYMPTOM.unless(size < slight),
        by.isEmpty()
            ? "The sample's %s is %s, where the model expects %s."
                .formatted(
                    label() + (occasion.isEmpty() ? "" : ","),
                    Advice.number(observed),
                    Advice.number(expected))
            : "The model does not reproduce the sample's %s.".formatted(label()),
        remedy);
  }
}
