package dev.canvass.output.report;

import dev.canvass.check.Assessment;
import dev.canvass.check.finding.Findings;
import dev.canvass.fit.Results;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import java.util.List;

/** Whether a fit can be trusted: in plain words at the top, and in full with the evidence. */
record Verdicts(Results results, Assessment assessment) {
  boolean converged() {
    return results.verdict().converged();
  }

  boolean passed() {
    return assessment.findings().passed();
  }

  /** The class by which the style sheet repeats a bad verdict beside every section's heading. */
  String standing() {
    return !converged() ? "unsettled" : passed() ? "sound" : "failing";
  }

  /** Nothing, if there is no cause for concern. */
  void alerts(Html html) {
    if (!converged()) {
      alert(
          html,
          "bad",
          "Do not publish: the calculation has not settled",
          "The figures come from a simulation that did not reach stable answers, so any of them may"
              + " be wrong. It must be run again.");
    }
    if (!passed()) {
      alert(
          html,
          "bad",
          "The figures may be wrong: the model fails %s of its %s"
              .formatted(
                  Rounding.count(
                      (double)
                          assessment.findings().checks().stream()
                              .filter(check -> !check.passed())
                              .count()),
                  Rounding.count(assessment.findings().checks().size(), "check")),
          "The model behind them does not agree with the data in every respect, so they may be"
              + " off by more than their intervals suggest. A statistician should mend that before"
              + " they are published.");
    }
    if (!results.warnings().isEmpty()) {
      alert(
          html,
          "caution",
          Rounding.count(results.warnings().size(), "warning") + " about the data or the model",
          "A statistician should read %s before the figures are used."
              .formatted(results.warnings().size() == 1 ? "it" : "them"));
    }
    doubtfulPercentages(html);
  }

  private void doubtfulPercentages(Html html) {
    Sample sample = results.posterior().sample();
    Wording wording = Wording.of(results);
    for (int r = 0; r < sample.scales().size(); r++) {
      ResponseScale scale = sample.scales().get(r);
      if (!results.rows().isEmpty() && wording.unit(scale).mayUnderstate(sample.y()[r])) {
        notice(
            html,
            "caution",
            wording.name(scale.name()) + ": the percentages may be 100 times too small",
            List.of(
                "Its unit is given as %, and its values are shown unchanged, but all that were"
                    + " sampled lie between 0 and 1. If they are proportions, remove the unit or"
                    + " convert the data to percentages."));
      }
    }
  }

  void evidence(Html html) {
    Findings findings = assessment.findings();
    html.section(
        "evidence",
        "Technical evidence",
        () -> {
          html.note("From here on, the report is for statisticians.");
          if (!converged()) {
            notice(html, "bad", "Not converged", List.of(results.verdict().text()));
          }
          if (!passed()) {
            notice(html, "bad", findings.headline(converged()), findings.warnings());
          } else if (converged()) {
            notice(
                html,
                "good",
                "Converged",
                List.of(results.verdict().text(), findings.headline(true)));
          }
          if (!results.warnings().isEmpty()) {
            notice(
                html,
                "caution",
                Rounding.count(results.warnings().size(), "warning"),
                results.warnings());
          }
          notice(html, "plain", "Fit to the sample", assessment.describe());
          html.element("h3", "What the results rest on").list(results.describe());
        });
  }

  private static void alert(Html html, String tone, String title, String text) {
    Runnable paragraph =
        () ->
            html.text(text + " See the ")
                .element("a", "technical evidence", "href", "#evidence")
                .text(".");
    html.wrap(
        "div", () -> html.element("strong", title).wrap("p", paragraph), "class", "notice " + tone);
  }

  private static void notice(Html html, String tone, String title, List<String> lines) {
    html.wrap("div", () -> html.element("strong", title).list(lines), "class", "notice " + tone);
  }
}
