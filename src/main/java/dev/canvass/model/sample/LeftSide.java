package dev.canvass.model.sample;

import static dev.canvass.formula.Formula.bare;

import dev.canvass.data.table.Spelling;
import dev.canvass.formula.Formula;
import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Constant;
import dev.canvass.formula.variable.Expression.Name;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.input.InputException;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.response.Trials;
import dev.canvass.runtime.value.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Reads a response such as {@code log(y + 1)} as the column y with a transformation and a shift,
 * and {@code y | trials(n)} as y with its trials.
 */
final class LeftSide {
  private LeftSide() {}

  /** Each response's settings, from the formula and from those given by its name. */
  static List<ResponseSettings> settings(Formula formula, Map<String, ResponseSettings> given) {
    List<String> names = formula.responses();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new InputException(
            "There are settings for the response \"%s\", which the formula does not have. %s"
                .formatted(name, Spelling.suggest(name, names)));
      }
    }
    if (formula.trials().isPresent()) {
      String name = names.get(0);
      return List.of(
          withTrials(
              name,
              given.getOrDefault(name, ResponseSettings.PLAIN),
              new Trials(formula.trials().get())));
    }
    List<ResponseSettings> all = new ArrayList<>();
    for (Expression written : formula.left()) {
      String name = names.get(all.size());
      ResponseSettings own = given.getOrDefault(name, ResponseSettings.PLAIN);
      all.add(bare(written) instanceof Name ? own : merged(written, name, own));
    }
    return all;
  }

  private static ResponseSettings withTrials(String name, ResponseSettings own, Trials trials) {
    FamilyOptions familyOptions = own.familyOptions();
    if (familyOptions == null || !FamilyOptions.takesTrials(familyOptions.family())) {
      throw new InputException(
          "The formula counts \"%s\" out of %s trials, which makes it binomial, and its settings are for another family. Remove them, or write %1$s alone on the left."
              .formatted(name, trials.label()));
    }
    if (familyOptions.trials() != null && !familyOptions.trials().equals(trials)) {
      throw new InputException(
          "The formula counts \"%s\" out of %s trials, and its settings out of %s. Give the trials in one place."
              .formatted(name, trials.label(), familyOptions.trials().label()));
    }
    // A row of one trial is a single unit, which a census can list.
    return number(trials.expression()).equals(OptionalDouble.of(1)) ? own : own.withTrials(trials);
  }

  private static ResponseSettings merged(Expression written, String name, ResponseSettings own) {
    ResponseSettings implied =
        implied(bare(written))
            .orElseThrow(
                () ->
                    new InputException(
                        "The response %s cannot be taken back to its column's units, which the estimates are in. Write log(y), log1p(y), sqrt(y), qlogis(y) or I(y^2), with any shift as in log(y + 10), or compute the response as a column of the sample. For successes out of so many, write y | trials(n)."
                            .formatted(written.label())));
    if (own.familyOptions() != null) {
      throw new InputException(
          "The formula has %s, and the %s family takes no transformation: it models the values as they are, through its own link. Write %s alone, or remove the family."
              .formatted(written.label(), own.familyOptions().family().name(), name));
    }
    if (own.learnsLambda()
        || !List.of(ResponseSettings.PLAIN.transformation(), implied.transformation())
            .contains(own.transformation())
        || (own.shift() != 0 && own.shift() != implied.shift())) {
      throw new InputException(
          "The formula has %s, and the settings of \"%s\" have another transformation or shift. Give it in one place."
              .formatted(written.label(), name));
    }
    return Records.with(own, ResponseSettings::transformation, implied.transformation())
        .withShift(implied.shift());
  }

  private static Optional<ResponseSettings> implied(Expression written) {
    if (written instanceof Operation power && power.operator().equals("^")) {
      OptionalDouble lambda = number(power.right());
      return lambda.isEmpty()
          ? Optional.empty()
          : shifted(ResponseSettings.power(lambda.getAsDouble()), power.left());
    }
    if (!(written instanceof Call call) || call.arguments().size() > 1) {
      return Optional.empty();
    }
    ResponseSettings log = ResponseSettings.of(new Transformation.Log());
    return switch (call.function()) {
      case "log" -> shifted(log, call.first());
      case "log1p" -> shifted(log.withShift(1), call.first());
      case "sqrt" -> shifted(ResponseSettings.power(0.5), call.first());
      case "qlogis" -> shifted(ResponseSettings.of(new Transformation.Logit()), call.first());
      default -> Optional.empty();
    };
  }

  private static Optional<ResponseSettings> shifted(ResponseSettings settings, Expression operand) {
    if (bare(operand) instanceof Name) {
      return Optional.of(settings);
    }
    if (!(bare(operand) instanceof Operation sum) || !List.of("+", "-").contains(sum.operator())) {
      return Optional.empty();
    }
    boolean adds = sum.operator().equals("+");
    boolean reversed = adds && !sum.left().varies();
    OptionalDouble amount = number(reversed ? sum.left() : sum.right());
    return amount.isEmpty()
        ? Optional.empty()
        : shifted(
            settings.withShift(settings.shift() + (adds ? 1 : -1) * amount.getAsDouble()),
            reversed ? sum.right() : sum.left());
  }

  /** A number, its negative, or a fraction such as 1/3. */
  private static OptionalDouble number(Expression written) {
    Expression bare = bare(written);
    if (bare instanceof Constant constant) {
      return OptionalDouble.of(constant.value());
    }
    if (bare instanceof Expression.Sign sign && !sign.isLogical()) {
      return number(sign.operand()).stream().map(value -> -value).findAny();
    }
    return bare instanceof Operation ratio && ratio.operator().equals("/")
        ? number(ratio.left()).stream()
            .flatMap(above -> number(ratio.right()).stream().map(below -> above / below))
            .findAny()
        : OptionalDouble.empty();
  }
}
