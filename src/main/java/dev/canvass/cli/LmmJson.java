package dev.canvass.cli;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.MultilevelFit.Coefficient;
import dev.canvass.MultilevelFit.RandomTerm;
import dev.canvass.Predictions;
import dev.canvass.output.store.OutputTable;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A multilevel fit as one JSON object. A number that does not exist is null. */
final class LmmJson {
  private LmmJson() {}

  static void print(
      PrintWriter out,
      MixedModelOptions model,
      Multilevel.Method method,
      MultilevelFit fit,
      Optional<Predictions> predictions) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("data", model.data.toString());
    json.put("formula", model.formula);
    json.put("method", Words.of(method));
    json.put("fixed", coefficients(fit.fixedEffects()));
    Map<String, Object> random = new LinkedHashMap<>();
    fit.randomTerms().forEach(term -> random.put(term.group(), term(term)));
    json.put("random", random);
    json.put("residual_variance", fit.residualVariance().estimate());
    json.put("residual_variance_se", fit.residualVariance().standardError());
    if (fit.logResidualVariance().size() > 1) {
      json.put("log_residual_variance", coefficients(fit.logResidualVariance()));
    }
    json.put("log_likelihood", fit.logLikelihood());
    json.put("singular", fit.singular());
    json.put("aic", fit.aic());
    json.put("bic", fit.bic());
    json.put("rows", fit.rows());
    json.put("converged", fit.converged());
    json.put("igls_cycles", fit.iglsCycles());
    json.put("newton_steps", fit.newtonSteps());
    json.put(
        "warnings",
        Stream.concat(
                fit.warnings().stream(), predictions.stream().flatMap(p -> p.warnings().stream()))
            .toList());
    json.put("group_effects", records(LmmTables.effects(fit)));
    predictions.ifPresent(
        made -> json.put("predictions", records(LmmTables.predictions(made, flag -> flag))));
    JsonSerializer<Double> finite =
        (number, type, context) ->
            Double.isFinite(number) ? new JsonPrimitive(number) : JsonNull.INSTANCE;
    new GsonBuilder()
        .registerTypeAdapter(Double.class, finite)
        .registerTypeAdapter(double.class, finite)
        .serializeNulls()
        .disableHtmlEscaping()
        .setPrettyPrinting()
        .create()
        .toJson(json, out);
    out.println();
  }

  private static Map<String, Object> term(RandomTerm term) {
    int d = term.terms().size();
    double[][] correlation = new double[d][];
    Arrays.setAll(
        correlation, i -> IntStream.range(0, d).mapToDouble(j -> term.correlation(i, j)).toArray());
    return object(
        List.of("terms", "covariance", "covariance_se", "correlation", "groups"),
        List.of(
            term.terms(), term.covariance(), term.standardErrors(), correlation, term.groups()));
  }

  private static Map<String, Object> coefficients(List<Coefficient> coefficients) {
    Map<String, Object> named = new LinkedHashMap<>();
    for (Coefficient each : coefficients) {
      named.put(
          each.name(),
          object(List.of("estimate", "se"), List.of(each.estimate(), each.standardError())));
    }
    return named;
  }

  private static List<Map<String, Object>> records(OutputTable table) {
    return table.rows().get().map(cells -> object(table.header(), cells)).toList();
  }

  private static Map<String, Object> object(List<String> keys, List<Object> values) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      object.put(keys.get(i), values.get(i));
    }
    return object;
  }
}
