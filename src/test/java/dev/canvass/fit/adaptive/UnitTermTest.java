package dev.canvass.fit.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.data.table.FileFormat;
import dev.canvass.family.Family;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.formula.Formula;
import dev.canvass.model.added.Additions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Cohort;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A panel's discrete answers are tied to their unit with no key. */
final class UnitTermTest {
  private static final Cohort COHORT = Cohort.of(8, 2, Simulation.random(1));

  private static Specification specification(Columns sample, TableSource population) {
    return Specification.of(
            Formula.parse("works ~ x + (1 | area)"), new TableSource.InMemory(sample.table()))
        .with(DataFiles::population, population)
        .with(ModelSettings::unit, "id")
        .with(ModelSettings::occasion, "year")
        .with(ModelSettings::panel, true)
        .with(
            ModelSettings::responses,
            Map.of("works", ResponseSettings.PLAIN.withFamily(Family.binomial())))
        .with(SamplerSettings::chains, 1)
        .with(SamplerSettings::warmup, 20)
        .with(SamplerSettings::draws, 100)
        .with(SamplerSettings::thin, 1);
  }

  /**
   * Three in four of those who did not work in the first year have dropped out, so the second
   * year's respondents work far more often than the population does.
   */
  @Test
  void aUnitsEarlierAnswerInformsItsMissingOne() {
    Columns whole = COHORT.sample(100, false);
    Columns sample =
        whole.where(row -> row % 2 == 0 || whole.number("works", row - 1) == 1 || row % 8 == 1);
    SurveyFit fit = briefly(COHORT.survey(sample, "works"));
    Estimate second = fit.estimate("mean[works,2]");
    assertThat(second.estimate()).isCloseTo(COHORT.truth(second), within(3 * second.sd()));
    assertThat(second.direct()).isGreaterThan(COHORT.truth(second) + 4 * second.sd());
    assertThat(fit.warnings()).noneMatch(text -> text.contains("count as independent"));
  }

  /** Those with a low score drop out. The units' effects carry most of what lasts in a score. */
  @Test
  void aUnitsEarlierScoreInformsItsMissingOne() {
    Columns whole = COHORT.sample(100, false);
    Columns sample =
        whole.where(row -> row % 2 == 0 || whole.number("score", row - 1) > 0 || row % 8 == 1);
    Estimate second = briefly(COHORT.survey(sample, "works", "score")).estimate("mean[score,2]");
    assertThat(second.estimate()).isCloseTo(COHORT.truth(second), within(3 * second.sd()));
    assertThat(second.direct()).isGreaterThan(COHORT.truth(second) + 4 * second.sd());
  }

  /** The units are drawn one by one, with five times the chance if they work in the first year. */
  @Test
  void weightsCorrectASampleOfSingleUnits() {
    Columns rows = COHORT.rows();
    IntUnaryOperator weight = row -> rows.number("works", row - row % 2) == 1 ? 2 : 10;
    Columns sample =
        rows.with("weight", weight::applyAsInt).where(row -> row / 2 % weight.applyAsInt(row) == 0);
    SurveyFit fit = briefly(COHORT.survey(sample, "works").weight("weight").design(Design.of()));
    for (String year : List.of("1", "2")) {
      Estimate share = fit.estimate("mean[works,%s]".formatted(year));
      assertThat(share.estimate()).isCloseTo(share.direct(), within(share.sd()));
    }
  }

  private static SurveyFit briefly(Survey survey) {
    return survey.chains(1).warmup(50).draws(200).thin(1).fit();
  }

  @Test
  void aStreamedCensusGetsTheTermToo(@TempDir Path folder) {
    Specification specification =
        specification(
            COHORT.sample(25, false),
            new TableSource.OnDisk(
                COHORT.census().write(folder.resolve("frame.csv")), FileFormat.DETECTED));
    Results whole = Fits.run(specification);
    Results streamed = Fits.run(specification.with(EstimateSettings::sliceRows, 1000));
    assertThat(streamed.job().sample().additions().groupings())
        .containsExactly(List.of("area", "id"));
    assertThat(streamed.rows().get(0).estimate())
        .isCloseTo(
            whole.rows().get(0).estimate(),
            within(4 * whole.rows().get(0).sd() * Math.sqrt(2.0 / 100)));
  }

  @Test
  void cellsAndAnUnlinkedCensusLeaveItOutAndSaySo() {
    Columns sample = COHORT.sample(25, false);
    Columns unlinked = COHORT.census().only("area", "year", "x");
    for (Specification specification :
        List.of(
            specification(sample, new TableSource.InMemory(unlinked.table())),
            specification(
                    sample, new TableSource.InMemory(unlinked.counted("area", "year", "x").table()))
                .with(FrameSettings::count, "count"))) {
      List<String> warnings = new ArrayList<>();
      Additions additions = new Job(specification, warnings::add).sample().additions();
      assertThat(additions.groupings()).isEmpty();
      assertThat(additions.leftOut()).anyMatch(text -> text.contains("panel's units is left out"));
      assertThat(warnings)
          .anyMatch(text -> text.contains("count as independent given the effects"));
    }
  }
}
