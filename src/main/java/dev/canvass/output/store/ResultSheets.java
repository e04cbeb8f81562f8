package dev.canvass.output.store;

import dev.canvass.check.Assessment;
import dev.canvass.check.finding.Findings;
import dev.canvass.fit.Results;
import dev.canvass.output.report.ModelFacts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sheets of estimates.xlsx. It is meant to be passed on, so it holds no unit's values. */
final class ResultSheets {
  private ResultSheets() {}

  /** The verdict comes first, so that nobody reaches the numbers without passing it. */
  static Map<String, OutputTable> of(Results results, @Nullable Assessment assessment) {
    Map<String, OutputTable> sheets = new LinkedHashMap<>();
    sheets.put("Summary", summary(results, assessment));
    if (!results.rows().isEmpty()) {
      sheets.put("Estimates", ResultTables.estimates(results.rows(), assessment));
    }
    sheets.put("Parameters", ResultTables.parameters(results));
    if (assessment != null) {
      sheets.put("Checks", checks(assessment));
      sheets.put("All checks", ResultTables.checks(assessment.findings()));
    }
    return sheets;
  }

  private static OutputTable summary(Results results, @Nullable Assessment assessment) {
    List<List<Object>> rows = new ArrayList<>();
    rows.add(
        List.of(
            results.verdict().converged() ? "Converged" : "NOT CONVERGED",
            results.verdict().text()));
    if (assessment != null) {
      Findings findings = assessment.findings();
      rows.add(
          List.of(
              findings.passed() ? "Checks" : "FAILED CHECKS",
              findings.headline(results.verdict().converged())));
      findings.warnings().forEach(warning -> rows.add(List.of("Warning", warning)));
    }
    results.warnings().forEach(warning -> rows.add(List.of("Warning", warning)));
    if (assessment != null) {
      assessment.describe().forEach(finding -> rows.add(List.of("Fit", finding)));
    }
    results.describe().forEach(line -> rows.add(List.of("Basis", line)));
    ModelFacts.of(results).forEach(fact -> rows.add(List.of(fact.name(), fact.text())));
    rows.add(List.of("Made by", "Canvass " + Version.NUMBER));
    return new OutputTable(List.of("item", "text"), rows::stream);
  }

  private static OutputTable checks(Assessment assessment) {
    return new OutputTable(
        List.of("response", "occasion", "statistic", "observed", "tail_probability", "flag", "by"),
        () ->
            assessment.predictive().stream()
                .map(
                    check ->
                        List.of(
                            check.response(),
                            check.occasion(),
                            check.statistic(),
                            check.observed(),
                            check.tailProbability(),
                            assessment.findings().fails(check.subject()) ? "fails" : "",
                            check.by())));
  }
}
