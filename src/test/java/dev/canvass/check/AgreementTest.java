package dev.canvass.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.ModelCheck;
import dev.canvass.SurveyFit;
import dev.canvass.support.Fault;
import dev.canvass.support.Scenario;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The check of the direct estimates, and what its outcome means for an adaptive fit's others. */
final class AgreementTest {
  private static SurveyFit fit(Consumer<Scenario> shape) {
    return new Scenario(1, shape).survey().chains(1).warmup(40).draws(60).thin(1).fit();
  }

  private static List<ModelCheck> ofKind(String kind, SurveyFit fit) {
    return fit.checks().stream().filter(check -> check.check().equals(kind)).toList();
  }

  @Test
  void failsTheStatisticWhoseDomainsDisagree() {
    SurveyFit fit = fit(Fault.SHAPE_BY_LEVEL.plant);
    assertThat(ofKind("agreement", fit))
        .extracting(check -> check.by() + " " + check.passed())
        .containsExactly("area false", "region true");
    assertThat(ofKind("agreement", fit).get(0).advice())
        .containsPattern(
            "in \\d+ of the 40 sampled domains of area, where their errors imply 3[89]");
  }

  /** The model fits the selected units, so only their weights can show that it misses the rest. */
  @Test
  void weighsTheUnitsAndSeesTheCalibration() {
    Consumer<Scenario> informative =
        s -> {
          s.perArea = 30;
          s.selection = (u, y) -> Math.exp(0.6 * (y - u.mean()));
        };
    SurveyFit written = fit(informative);
    assertThat(ofKind("agreement", written)).anyMatch(check -> !check.passed());
    assertThat(written.warnings())
        .filteredOn(warning -> warning.contains("residuals of") || warning.contains("agree with"))
        .singleElement()
        .asString()
        .contains("the weights come from", "See checks.csv for the other failures.");
    assertThat(ofKind("agreement", fit(informative.andThen(s -> s.adaptive = true))))
        .hasSize(2)
        .allMatch(ModelCheck::passed);
  }

  @Test
  void anAdaptiveFitOfAYesOrNoIsStillToldItsFamily() {
    SurveyFit fit =
        fit(
            s -> {
              s.adaptive = true;
              s.threshold = 0.5;
              s.y = u -> u.mean() + u.error() > 10.5 ? 1 : 0;
            });
    assertThat(fit.warnings().get(0)).contains("family = \"binomial\"");
  }

  /** The added interactions follow the strong z, and miss the product of x and the kind. */
  @Test
  void aModestDepartureIsANoteAndAGrossOneFails() {
    for (double size : new double[] {0.2, 0.8}) {
      SurveyFit fit =
          fit(
              s -> {
                s.adaptive = true;
                s.perArea = 40;
                s.y =
                    u ->
                        u.mean()
                            + 3 * u.z
                            - 0.7 * u.x
                            - 0.3 * u.kind
                            + size * u.x * (u.kind == 0 ? 1 : -1)
                            + u.error();
              });
      ModelCheck first = ofKind("fixed-term", fit).get(0);
      assertThat(first.advice()).contains("the effect of x depends on kind");
      assertThat(first.passed()).isEqualTo(size < 0.5);
    }
  }
}
