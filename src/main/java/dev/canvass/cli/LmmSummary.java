package dev.canvass.cli;

import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.MultilevelFit.Coefficient;
import dev.canvass.MultilevelFit.RandomTerm;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;

/** A multilevel fit for the terminal, laid out like lme4's summary. */
final class LmmSummary {
  private LmmSummary() {}

  static void print(PrintWriter out, String formula, Multilevel.Method method, MultilevelFit fit) {
    out.println(
        "Linear mixed model fit by "
            + switch (method) {
              case ML -> "ML (IGLS)";
              case REML -> "REML (RIGLS)";
              case BAYES_MODAL -> "Bayes modal estimation on the likelihood";
              case BAYES_MODAL_REML -> "Bayes modal estimation on the restricted likelihood";
            });
    out.println("Formula: " + formula);
    out.println(
        "Rows: %d. Groups: %s."
            .formatted(
                fit.rows(),
                fit.randomTerms().stream()
                    .map(term -> term.group() + " " + term.groups())
                    .collect(Collectors.joining(", "))));
    out.println(
        "%s IGLS cycles: %d. Newton steps: %d.%s"
            .formatted(
                fit.converged() ? "Converged." : "NOT CONVERGED.",
                fit.iglsCycles(),
                fit.newtonSteps(),
                fit.singular() ? " The fit is singular." : ""));
    boolean restricted =
        method == Multilevel.Method.REML || method == Multilevel.Method.BAYES_MODAL_REML;
    out.println(
        "%s: %s. AIC: %s. BIC: %s."
            .formatted(
                restricted ? "Restricted log likelihood" : "Log likelihood",
                TextTable.fixed(fit.logLikelihood(), 3),
                TextTable.fixed(fit.aic(), 2),
                TextTable.fixed(fit.bic(), 2)));
    printRandom(out, fit);
    if (fit.logResidualVariance().size() > 1) {
      printCoefficients(out, "Log residual variance:", fit.logResidualVariance());
    }
    if (!fit.fixedEffects().isEmpty()) {
      printCoefficients(out, "Fixed effects:", fit.fixedEffects());
    }
    out.println();
    out.println("For the group effects and their variances, add --effects.");
  }

  private static void printRandom(PrintWriter out, MultilevelFit fit) {
    TextTable table =
        new TextTable(
            2, List.of("Group", "Term", "(Co)variance", "Std. error", "Std. dev.", "Correlation"));
    for (RandomTerm term : fit.randomTerms()) {
      List<String> names = term.terms();
      for (int i = 0; i < names.size(); i++) {
        table.add(
            variance(
                term.group(), names.get(i), term.covariance()[i][i], term.standardErrors()[i][i]));
      }
      for (int i = 0; i < names.size(); i++) {
        for (int j = 0; j < i; j++) {
          double error = term.standardErrors()[i][j];
          table.add(
              List.of(
                  term.group(),
                  names.get(j) + ", " + names.get(i),
                  TextTable.number(term.covariance()[i][j], error),
                  TextTable.number(error, error),
                  "",
                  TextTable.fixed(term.correlation(i, j), 3)));
        }
      }
    }
    if (fit.logResidualVariance().size() == 1) {
      Coefficient residual = fit.residualVariance();
      table.add(variance(residual.name(), "", residual.estimate(), residual.standardError()));
    }
    out.println();
    out.println("Random effects:");
    table.print(out);
  }

  private static List<String> variance(String group, String term, double variance, double error) {
    double sd = Math.sqrt(variance);
    return List.of(
        group,
        term,
        TextTable.number(variance, Math.min(error, variance)),
        TextTable.number(error, error),
        TextTable.number(sd, sd / 10),
        "");
  }

  private static void printCoefficients(
      PrintWriter out, String title, List<Coefficient> coefficients) {
    TextTable table = new TextTable(1, List.of("Term", "Estimate", "Std. error", "t value"));
    for (Coefficient each : coefficients) {
      double error = each.standardError();
      table.add(
          List.of(
              each.name(),
              TextTable.number(each.estimate(), error),
              TextTable.number(error, error),
              TextTable.fixed(each.estimate() / error, 2)));
    }
    out.println();
    out.println(title);
    table.print(out);
  }
}
