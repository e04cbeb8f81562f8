package dev.canvass.output.report;

import dev.canvass.data.table.Spelling;
import dev.canvass.fit.Results;
import dev.canvass.fit.adaptive.AddedParameters;
import dev.canvass.model.Layout;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.diagnostics.Verdict;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The model, priors, sampler and inputs as they were used, and the parameters' summaries. */
final class ModelSection {
  private static final int MOST_PARAMETERS = 2_000;
  private static final int MOST_UNFOLDED = 60;

  private ModelSection() {}

  /** Where there is no population, the parameters are the results, and are never folded. */
  static void parameters(Html html, Results results) {
    List<Summary> all = results.parameters();
    Layout layout = results.posterior().sample().layout();
    Set<String> withheld =
        IntStream.range(0, all.size())
            .filter(results.withheldParameters())
            .mapToObj(place -> all.get(place).variable())
            .collect(Collectors.toSet());
    boolean leading = results.rows().isEmpty();
    html.section(
        "parameters",
        "Parameters",
        () -> {
          html.note(
              (layout.blocks() == 0
                      ? "On the "
                          + (layout.areaLevel() ? "transformed" : "link's")
                          + " scale: beta holds the coefficients, and Delta the covariances of "
                      : "On the transformed scale: beta holds the coefficients, Sigma the"
                          + " covariances of units within a cluster, and Delta those of ")
                  + (results.posterior().sample().terms().size() == 1
                      ? "the clusters' effects."
                      : "the effects of the term that it names first.")
                  + (layout.autoregressiveTerms().length > 0
                      ? " The effects of a series one step apart have the correlation rho."
                      : "")
                  + IntStream.range(0, layout.equations())
                      .boxed()
                      .flatMap(equation -> layout.familyParameters(equation).stream())
                      .map(parameter -> (" " + parameter.meaning()).stripTrailing())
                      .distinct()
                      .collect(Collectors.joining())
                  + (layout.hasRidges()
                      ? " A smaller ridge_sd shrinks its group's coefficients further."
                      : "")
                  + (results.posterior().sample().spread().varies()
                      ? " Of the spread, gamma holds the slopes of the units' log variance, and a"
                          + " smaller spread_shape means that the levels' variances differ more."
                      : "")
                  + (results.job().sample().additions().scales().isEmpty()
                      ? ""
                      : " The adaptive model has changed the scale of %s, so those parameters are not in the stated units."
                          .formatted(
                              Spelling.list(
                                  List.copyOf(
                                      results.job().sample().additions().scales().keySet()))))
                  + (withheld.isEmpty()
                      ? ""
                      : " A withheld coefficient rests on too few respondents.")
                  + (all.size() > MOST_PARAMETERS
                      ? " These are the first of the %s in parameters.csv."
                          .formatted(Rounding.count(all.size()))
                      : ""));
          BitSet added =
              AddedParameters.places(results.job().sample(), results.posterior().places());
          Map<Boolean, List<Summary>> byAdded =
              IntStream.range(0, all.size())
                  .boxed()
                  .sorted(Comparator.comparing(added::get))
                  .limit(MOST_PARAMETERS)
                  .collect(
                      Collectors.partitioningBy(
                          added::get, Collectors.mapping(all::get, Collectors.toList())));
          List<Summary> written = Objects.requireNonNull(byAdded.get(false));
          List<Summary> others = Objects.requireNonNull(byAdded.get(true));
          html.foldable(
              "Table of " + Rounding.count(written.size(), "parameter"),
              leading || written.size() <= MOST_UNFOLDED,
              tables(written, withheld));
          if (!others.isEmpty()) {
            html.foldable(
                "Table of %s that the adaptive model adds"
                    .formatted(Rounding.count(others.size(), "parameter")),
                false,
                tables(others, withheld));
          }
        });
  }

  static void model(Html html, Results results) {
    String file = results.job().specification().run().modelFile();
    html.section(
        "model",
        "Model",
        () -> {
          html.wrap(
              "dl",
              () ->
                  ModelFacts.of(results)
                      .forEach(fact -> html.element("dt", fact.name()).element("dd", fact.text())));
          if (!file.isEmpty()) {
            html.foldable(
                "The model file, which options on the command line may have overridden",
                true,
                new Html().element("pre", file));
          }
        });
  }

  /** One for each kind, such as beta, since a column has one number of decimals. */
  private static Html tables(List<Summary> parameters, Set<String> withheld) {
    Html html = new Html();
    parameters.stream()
        .collect(
            Collectors.groupingBy(
                summary -> summary.variable().split("\\[", 2)[0],
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(kind -> html.add(table(kind, withheld)));
    return html;
  }

  private static Html table(List<Summary> parameters, Set<String> withheld) {
    Rounding rounding =
        parameters.stream()
            .map(each -> Rounding.of(each.mean(), Math.min(each.sd(), each.q95() - each.q5())))
            .max(Comparator.comparingInt(Rounding::decimals))
            .orElseThrow();
    HtmlTable table =
        new HtmlTable(
            1,
            List.of(
                "Parameter",
                "Mean",
                "90% interval",
                "SD",
                "R-hat",
                "Bulk ESS",
                "Tail ESS",
                "Caution"));
    for (Summary summary : parameters) {
      boolean isWithheld = withheld.contains(summary.variable());
      boolean fails = !isWithheld && Verdict.fails(summary);
      table.add(
          fails,
          List.of(
              summary.variable(),
              isWithheld ? EstimateTable.WITHHELD : rounding.text(summary.mean()),
              rounding.interval(summary.q5(), summary.q95()),
              rounding.text(summary.sd()),
              Rounding.fixed(summary.rhat(), 3, Verdict.RHAT),
              Rounding.fixed(summary.essBulk(), 0, Verdict.ESS),
              Rounding.fixed(summary.essTail(), 0, Verdict.ESS),
              fails ? "not converged" : ""));
    }
    return table.html();
  }
}
