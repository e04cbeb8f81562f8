package dev.canvass.fit;

import dev.canvass.data.table.Table;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides which direct estimates have their sampling variances modelled, and says what was done.
 */
final class AreaVariances {
  /** The slope of the log error on the log estimate is 1/2 for rates, and 1 for amounts. */
  private static final double LARGEST_SLOPE_OF_RATES = 0.75;

  private AreaVariances() {}

  /**
   * A shifted estimate is no share or rate, so nothing tells how its variance follows its value.
   */
  static ResponseSettings settle(
      String name, ResponseSettings response, Specification specification, Table sample) {
    SamplingError error = response.error();
    return response.withErrorsModelled(
        error != null
            && areWanted(specification)
            && response.shift() == 0
            && (response.transformation() instanceof Transformation.Logit
                || (response.transformation() instanceof Transformation.Log
                    && areRates(
                        sample.column(name).numbers(), error.standardErrors(sample, name)))));
  }

  /**
   * Whether some estimates are 0, or their errors rise more slowly than they do. An amount's error
   * is proportional to it, and so does not depend on it on the log scale.
   */
  private static boolean areRates(double[] estimates, double[] errors) {
    int[] rows =
        IntStream.range(0, errors.length)
            .filter(row -> estimates[row] > 0 && errors[row] > 0)
            .toArray();
    double[] logs = Arrays.stream(rows).mapToDouble(row -> Math.log(estimates[row])).toArray();
    double[] logErrors = Arrays.stream(rows).mapToDouble(row -> Math.log(errors[row])).toArray();
    return Arrays.stream(estimates).anyMatch(estimate -> estimate == 0)
        || Moments.covariance(logs, logErrors) < LARGEST_SLOPE_OF_RATES * Moments.variance(logs);
  }

  /** Returns a note for each area-level share or rate in an adaptive fit. */
  static List<String> describe(SampleTable table, Specification specification) {
    List<String> notes = new ArrayList<>();
    for (int response = 0; response < table.sample().y().length; response++) {
      ResponseScale scale = table.sample().scales().get(response);
      if (scale.hasEffectiveSizes()) {
        notes.add(modelled(table, response));
      } else if (scale.error() != null
          && isCurved(scale.transformation())
          && areWanted(specification)
          && (scale.transformation() instanceof Transformation.Logit
              || areRates(table.sample().y()[response], scale.standardErrors(table.table())))) {
        notes.add(
            "The errors of %s are taken as known on the %s scale, which biases estimates that rest on few units. To have them modelled, %s."
                .formatted(
                    scale.name(),
                    scale.transformation().label(),
                    scale.shift() == 0
                        ? "fit again with the population"
                        : "remove the shift, which estimates of 0 do not need"));
      }
    }
    return notes;
  }

  private static String modelled(SampleTable table, int response) {
    ResponseScale scale = table.sample().scales().get(response);
    double[] errors = scale.standardErrors(table.table());
    long imputed = table.sample().observedRows(response).filter(row -> !(errors[row] > 0)).count();
    boolean isShare = scale.transformation() instanceof Transformation.Logit;
    return "The sampling variances of %s follow the areas' true values: each direct estimate is fitted as a %s, of the effective sample size that its error implies."
            .formatted(scale.name(), isShare ? "binomial share" : "Poisson rate")
        + (imputed == 0
            ? ""
            : " Estimates of %s without an error, whose sizes come from the others': %d."
                .formatted(isShare ? "0 or 1" : "0", imputed));
  }

  private static boolean areWanted(Specification specification) {
    return specification.model().adaptive() && specification.files().population() != null;
  }

  private static boolean isCurved(Transformation transformation) {
    return transformation instanceof Transformation.Logit
        || transformation instanceof Transformation.Log;
  }
}
