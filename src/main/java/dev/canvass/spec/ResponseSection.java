package dev.canvass.spec;

import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.family.Family;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The [response.NAME] tables of a model file. */
final class ResponseSection {
  private ResponseSection() {}

  static Specification readAll(Section all, Specification before) {
    Specification specification = before;
    List<String> responses = specification.model().formula().responses();
    for (String key : all.keys()) {
      if (!specification.model().formula().responseColumns().contains(Labels.tidy(key))) {
        throw all.problem(
            key, "is not a response of the formula. " + Spelling.suggest(key, responses));
      }
      Section section = all.section(key).orElseThrow();
      ResponseSettings response = read(section);
      if (specification.model().formula().trials().isPresent()
          && section.text("family").equals(Optional.of("normal"))) {
        throw section.problem(
            "family", "is normal, and the formula's trials make the response binomial. Remove it.");
      }
      specification = specification.withEntry(ModelSettings::responses, Labels.tidy(key), response);
      specification =
          specification.withEntry(
              ReportSettings::captions,
              Labels.tidy(key),
              new Caption(section.text("label").orElse(""), section.text("unit").orElse("")));
      if (section.has("at_bounds")
          && !response.truncated()
          && !section.has("bounds")
          && !section.has("lambda")
          && !response.learnsLambda()
          && specification
              .model()
              .formula()
              .left()
              .contains(new Expression.Name(Labels.tidy(key)))) {
        specification =
            specification.withAdded(
                RunSettings::remarks, section.idle("at_bounds", "there are no bounds"));
      }
    }
    return specification;
  }

  private static ResponseSettings read(Section section) {
    section.allow(
        List.of(
            "family",
            "trials",
            "success",
            "transform",
            "lambda",
            "shift",
            "bounds",
            "at_bounds",
            "step",
            "label",
            "unit",
            SamplingError.STANDARD_ERROR,
            SamplingError.VARIANCE));
    return withError(
        section, withError(section, withFamily(section, normal(section)), false), true);
  }

  private static ResponseSettings withError(
      Section section, ResponseSettings plain, boolean isVariance) {
    String key = isVariance ? SamplingError.VARIANCE : SamplingError.STANDARD_ERROR;
    return section
        .text(key)
        .map(
            column ->
                section.at(
                    key, () -> plain.withError(new SamplingError(Labels.tidy(column), isVariance))))
        .orElse(plain);
  }

  private static ResponseSettings withFamily(Section section, ResponseSettings normal) {
    List<String> names =
        Stream.concat(Stream.of("normal"), Family.installed().stream().map(Family::name)).toList();
    ResponseSettings plain =
        section
            .choice("family", names)
            .flatMap(Family::named)
            .map(family -> section.at("family", () -> normal.withFamily(family)))
            .orElse(normal);
    ResponseSettings counted =
        section
            .text("trials")
            .map(column -> section.at("trials", () -> plain.withTrials(column)))
            .orElse(plain);
    if (!section.has("success")) {
      return counted;
    }
    List<String> labels = section.labels("success");
    if (labels.size() != 1) {
      throw section.problem(
          "success", "must be one label. To count several as a success, recode the column.");
    }
    return section.at("success", () -> counted.withSuccess(labels.get(0)));
  }

  private static ResponseSettings normal(Section section) {
    ResponseSettings transformed = transformation(section);
    double shift = section.number("shift").orElse(0.0);
    ResponseSettings shifted = section.at("shift", () -> transformed.withShift(shift));
    List<Object> bounds =
        section.list("bounds").orElse(List.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    if (bounds.size() != 2
        || !(bounds.get(0) instanceof Number lower)
        || !(bounds.get(1) instanceof Number upper)) {
      throw section.problem("bounds", "must be two numbers, such as [0, 1] or [0, inf].");
    }
    ResponseSettings bounded =
        section
            .at("bounds", () -> shifted.withBounds(lower.doubleValue(), upper.doubleValue()))
            .withTruncation(
                section
                    .choice("at_bounds", List.of("censor", "truncate"))
                    .equals(Optional.of("truncate")));
    return section
        .number("step")
        .map(step -> section.at("step", () -> bounded.withStep(step)))
        .orElse(bounded);
  }

  private static ResponseSettings transformation(Section section) {
    String name =
        section
            .choice("transform", List.of("identity", "log", "logit", "power", "box-cox"))
            .orElse("identity");
    Optional<Double> lambda = section.number("lambda");
    if (name.equals("power") && lambda.isEmpty()) {
      throw section.missing("lambda", "2");
    }
    if (lambda.isPresent() && !List.of("power", "box-cox").contains(name)) {
      throw section.problem(
          "lambda",
          "does not apply to the %s transformation. Remove it, or set transform = \"power\"."
              .formatted(name));
    }
    return section.at("lambda", () -> transformed(name, lambda));
  }

  /** The settings of a response with the named transformation, and nothing else. */
  static ResponseSettings transformed(String name, Optional<Double> lambda) {
    return switch (name) {
      case "identity" -> ResponseSettings.of(new Transformation.Identity());
      case "log" -> ResponseSettings.of(new Transformation.Log());
      case "logit" -> ResponseSettings.of(new Transformation.Logit());
      case "power" -> ResponseSettings.power(lambda.orElseThrow());
      case "box-cox" ->
          lambda.map(ResponseSettings::boxCox).orElseGet(ResponseSettings::learntBoxCox);
      default -> throw new IllegalArgumentException("There is no transformation " + name + ".");
    };
  }
}
