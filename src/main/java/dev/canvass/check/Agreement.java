package dev.canvass.check;

import dev.canvass.check.finding.CheckKind;
import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.finding.Subject;

/**
 * How often the direct estimates of one statistic agree with the model, within their 95% errors.
 *
 * @param domains those that have a direct estimate
 * @param agreeing how many of them agree, on average over some draws
 * @param expected how many would under a true model, which is over 95% where values can tie
 */
public record Agreement(
    String response,
    String occasion,
    String statistic,
    String by,
    int domains,
    double agreeing,
    double expected,
    double pValue) {
  /** A real departure is trivial unless this many times as many disagree as should. */
  private static final double TOO_MANY = 2;

  /** Such as "gini of income, 2020". */
  public String label() {
    return statistic + " of " + response + (occasion.isEmpty() ? "" : ", " + occasion);
  }

  public Subject subject() {
    return new Subject(
        CheckKind.AGREEMENT, response + (occasion.isEmpty() ? "" : ":" + occasion), statistic, by);
  }

  Evidence evidence() {
    return new Evidence(
        subject(),
        pValue,
        (expected - agreeing) / domains,
        Evidence.Bearing.SYMPTOM.unless(domains - agreeing < TOO_MANY * (domains - expected)),
        "The direct estimates of the %s agree with the model in %d of the %d sampled domains of %s, where their errors imply %d."
            .formatted(
                label() + (occasion.isEmpty() ? "" : ","),
                Math.round(agreeing),
                domains,
                by,
                Math.round(expected)),
        Remedy.of(
            "Compare the two in estimates.csv, and add a covariate that tells apart the domains"
                + " where they differ. Until then, prefer the direct estimates of well-sampled"
                + " domains."));
  }
}
