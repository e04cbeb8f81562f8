package dev.canvass.model.sample;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Trials;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Checks that the responses' families suit their values and the rest of the model. */
final class ResponseFit {
  private ResponseFit() {}

  /** The values and their trials are {@code [response][row]}. */
  static void check(
      Roles roles,
      List<ResponseScale> scales,
      double[][] y,
      double[][] trials,
      Consumer<String> warnings) {
    List<String> withoutResidual = names(scales, scale -> !scale.hasResidual());
    if (withoutResidual.size() == scales.size() && !roles.spread().isConstant()) {
      throw new InputException(
          "[spread] describes the variance of normal responses, and this model has none. Remove it."
              + " Counts vary more under family = \"negative-binomial\", or with a further random"
              + " term.");
    }
    for (int response = 0; response < y.length; response++) {
      ResponseScale scale = scales.get(response);
      if (scale.trials().map(Trials::label).filter(scale.name()::equals).isPresent()) {
        throw new InputException(
            "trials of \"%s\" names the response itself. Name the column of each row's number of units."
                .formatted(scale.name()));
      }
      if (scale.hasResidual() && scale.error() == null && isBinary(y[response])) {
        warnings.accept(
            "\"%s\" is always 0 or 1, but is fitted as normal, so its estimates can leave that range and their intervals may not hold. Set family = \"binomial\" under its [response] table."
                .formatted(scale.name()));
      }
    }
    if (y.length == 2
        && scales.stream().allMatch(ResponseScale::isYesOrNo)
        && IntStream.range(0, y[0].length)
            .filter(row -> !Double.isNaN(y[0][row] + y[1][row]))
            .mapToObj(row -> y[0][row] + y[1][row] == (trials[0].length == 0 ? 1 : trials[0][row]))
            .distinct()
            .toList()
            .equals(List.of(true))) {
      throw new InputException(
          "cbind() makes two responses here, and \"%2$s\" only counts the failures of \"%1$s\". Write %1$s alone on the left."
              .formatted(scales.get(0).name(), scales.get(1).name()));
    }
    if (!roles.formula().offset().isEmpty()) {
      warnOfOffset(scales, warnings);
    }
  }

  private static void warnOfOffset(List<ResponseScale> scales, Consumer<String> warnings) {
    List<String> learnt = names(scales, ResponseScale::learnsLambda);
    if (!learnt.isEmpty()) {
      warnings.accept(
          "With lambda sampled, the transformed %s keeps the response's own units, so the offset must be in those units too. For an offset such as log(t), use the log transformation or fix lambda."
              .formatted(Spelling.list(learnt)));
    }
    List<String> others = names(scales, scale -> !scale.hasLogLink());
    if (!others.isEmpty() && others.size() < scales.size()) {
      warnings.accept(
          "The offset enters the predictor of every response, and so of %s too. If it is an exposure of the counts alone, fit those apart, or make it a covariate."
              .formatted(Spelling.list(others)));
    }
  }

  private static boolean isBinary(double[] y) {
    return Arrays.stream(y).allMatch(value -> value == 0 || value == 1 || Double.isNaN(value))
        && Arrays.stream(y).anyMatch(value -> value == 0)
        && Arrays.stream(y).anyMatch(value -> value == 1);
  }

  private static List<String> names(List<ResponseScale> scales, Predicate<ResponseScale> which) {
    return scales.stream().filter(which).map(ResponseScale::name).toList();
  }
}
