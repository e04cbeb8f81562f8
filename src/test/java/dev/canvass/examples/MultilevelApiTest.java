package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Data;
import dev.canvass.Extrapolation;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.support.Stochastic;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/**
 * The manual's examples of multilevel models. The clinics' data were simulated with these values.
 */
final class MultilevelApiTest {
  @Test
  void fitsAndPredicts() {
    Data clinics = Data.file(Path.of("models/data/clinics.csv"));
    MultilevelFit fit =
        Multilevel.of("score ~ age + sessions + (sessions | clinic)", clinics)
            .method(Multilevel.Method.BAYES_MODAL)
            .priorSd("sessions|clinic", 0.8)
            .fit();
    MultilevelFit.Coefficient age = fit.fixedEffects().get(1);
    Data patients = Data.file(Path.of("models/data/clinics-new.csv"));
    Predictions predictions = fit.predict(patients, Predictions.Rule.MULTILEVEL, 0.95);

    Stochastic.assertNear("age", age.estimate(), -0.3, age.standardError());
    assertThat(predictions.rows()).hasSize(12);
    for (Predictions.Row row : predictions.rows()) {
      Stochastic.assertNear("score", row.observed(), row.location(), row.scale());
    }
  }

  @Test
  void extrapolates() {
    Data clinics = Data.file(Path.of("models/data/clinics.csv"));
    Extrapolation.Result result =
        Extrapolation.of("score ~ age + sessions + (1 | clinic)", clinics)
            .method(Extrapolation.Method.CMMP)
            .unmatched(true)
            .predict(Data.file(Path.of("models/data/clinics-new.csv")), "ward");

    assertThat(result.sets())
        .extracting(Extrapolation.SetEstimate::set)
        .containsExactly("A", "B", "C");
    for (Extrapolation.SetEstimate set : result.sets()) {
      Stochastic.assertNear(set.set(), set.estimate(), set.newMean(), set.newMeanError());
    }
  }
}
