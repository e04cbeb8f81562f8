package dev.canvass.formula.variable;

import dev.canvass.formula.variable.Contrasts.ContrastScheme;
import dev.canvass.formula.variable.Expression.Call;
import java.util.Map;
import java.util.Optional;

/** Finds a factor's contrasts. */
final class ContrastChoice {
  private ContrastChoice() {}

  /** Stated contrasts count first, then those of the factor's {@code C()}, and then R's default. */
  static Contrasts of(Expression factor, Arithmetic arithmetic) {
    Map<Expression, Contrasts> stated = arithmetic.constants.contrasts();
    Contrasts own = stated.get(factor);
    if (own != null) {
      return own;
    }
    if (factor instanceof Call call && call.function().equals("C") && call.arguments().size() > 1) {
      return written(call);
    }
    return isOrdered(factor, arithmetic)
        ? ContrastScheme.POLYNOMIAL
        : stated.getOrDefault(CodingRules.OTHER_FACTORS, ContrastScheme.TREATMENT);
  }

  private static ContrastScheme written(Call call) {
    Optional<Expression> name = call.find("contr").filter(unused -> call.arguments().size() == 2);
    return name.flatMap(scheme -> ContrastScheme.named(scheme.label().replaceAll("[\"']", "")))
        .orElseThrow(
            () ->
                Arithmetic.problem(
                    call,
                    "can name only the contrasts treatment, sum, helmert, poly and SAS. Give any"
                        + " others as a matrix under [contrasts]."));
  }

  private static boolean isOrdered(Expression factor, Arithmetic arithmetic) {
    if (!(factor instanceof Call call)) {
      return false;
    }
    return switch (call.function()) {
      case "ordered", "as.ordered" -> true;
      case "factor" -> arithmetic.flag(call, "ordered", isOrdered(call.first(), arithmetic));
      case "cut" -> arithmetic.flag(call, "ordered_result", false);
      case "as.factor", "C" -> isOrdered(call.first(), arithmetic);
      default -> false;
    };
  }
}
