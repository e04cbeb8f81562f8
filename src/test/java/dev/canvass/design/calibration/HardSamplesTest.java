package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.sample.Sample;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Countryside;
import dev.canvass.support.Township;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nonresponse, uneven selection, and clusters without a term, against a population's truth. */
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
  void theMissingAnswersOfAYesOrNoFollowTheAssetsToo() {
    Estimate share = fit(country.withMissingAnswers()).estimate("mean[rich]");
    assertHolds(share);
    assertThat(share.direct()).isLessThan(country.truth(share) - 3 * share.sd());
  }

  /** The mean square of 30 standard normal errors is 1, with an sd of 0.26. */
  @Test
  void anAreaThatFavoursTheRichIsNotTakenForARichArea() {
    Survey survey = country.withSelectionInSomeAreas();
    assertThat(meanSquare(fit(survey))).isLessThan(1 + 4 * 0.26);
    assertThat(meanSquare(fit(survey.asWritten()))).isGreaterThan(1 + 4 * 0.26);
  }

  @Test
  void thoseWhoDropOutKeepTheirPlaceInTheDistribution() {
    Estimate mean = fit(country.withDropout()).estimate("mean[income,2]");
    assertHolds(mean);
    assertThat(mean.direct()).isLessThan(country.truth(mean) - 3 * mean.sd());
  }

  /** Each year's file numbers its clusters from 0, so a label is in another area on each. */
  @Test
  void clustersThatAreNumberedAfreshAreToldApart() {
    Columns units = Township.with(Township.population(600, 1), score -> score);
    Columns rows = units.with("year", row -> row / 300);
    Sample sample =
        new Job(
                Specification.of(
                        Formula.parse("y ~ x + (1 | area)"), new TableSource.InMemory(rows.table()))
                    .with(ModelSettings::occasion, "year"),
                warning -> {})
            .sample()
            .sample();
    int[] area = sample.terms().get(0).level();
    int[] afresh = new int[area.length];
    Arrays.setAll(afresh, row -> (area[row] + sample.occasion()[row]) % Township.AREAS);
    assertThat(Arrays.stream(UnmodelledClusters.ofRows(sample, afresh)).distinct())
        .hasSize(2 * Township.AREAS);
    assertThat(UnmodelledClusters.ofRows(sample, area)).isEqualTo(area);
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
