package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Countryside;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nonresponse, and clusters that the formula has no term for, against a population's truth. */
final class HardSamplesTest {
  private final Countryside country = Countryside.of(1);

  private static SurveyFit fit(Survey survey) {
    return survey.chains(1).warmup(60).draws(200).thin(1).fit();
  }

  private void assertHolds(Estimate estimate) {
    assertThat(estimate.estimate()).isCloseTo(country.truth(estimate), within(3 * estimate.sd()));
  }

  /** The mean square of the sampled areas' errors, each in its own sds. */
  private double meanSquare(SurveyFit fit) {
    return fit.estimates().stream()
        .filter(each -> each.response().equals("income"))
        .filter(each -> !each.by().isEmpty() && each.sampleSize() > 0)
        .mapToDouble(each -> Math.pow((each.estimate() - country.truth(each)) / each.sd(), 2))
        .average()
        .orElseThrow();
  }

  @Test
  void theMissingIncomesAreThoseThatTheAssetsImply() {
    Estimate mean = fit(country.withMissingItems()).estimate("mean[income]");
    assertHolds(mean);
    assertThat(mean.direct()).isLessThan(country.truth(mean) - 3 * mean.sd());
  }

  @Test
  void thoseWhoDropOutKeepTheirPlaceInTheDistribution() {
    Estimate mean = fit(country.withDropout()).estimate("mean[income,2]");
    assertHolds(mean);
    assertThat(mean.direct()).isLessThan(country.truth(mean) - 3 * mean.sd());
  }

  /** The mean square of about 27 standard normal errors is 1, with an sd of 0.27. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void richVillagesAreNotTakenForRichAreas(boolean listed) {
    Survey survey = country.inVillages(1, listed);
    SurveyFit fit = fit(survey);
    assertThat(fit.parameters().contains("Delta[village,income,income]")).isEqualTo(listed);
    assertHolds(fit.estimate("mean[income]"));
    assertThat(List.of(meanSquare(fit), meanSquare(fit(survey.asWritten()))))
        .map(square -> square < 1 + 4 * 0.27)
        .containsExactly(true, false);
  }
}
