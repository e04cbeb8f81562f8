package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The same population, listed in different ways. */
final class PopulationFormsTest {
  private final Simulation simulation = new Simulation(design -> design.fixed = "group");
  private final Columns sample = simulation.sample(simulation.values(1));

  @Test
  void cellsGiveWhatACensusGives() {
    Statistic share = Statistic.shareBelow(1).by("group");
    Frame cells =
        Frame.cells(simulation.census.counted("cluster", "occasion", "group").data(), "count");
    Stochastic.assertSame(
        simulation.survey(sample).estimate(share).fit(),
        simulation.survey(sample).population(cells).estimate(share).seed(2).fit(),
        estimate -> 1);
  }

  @Test
  void covariateMeansGiveWhatACensusGives() {
    Simulation sloped = new Simulation(design -> design.fixed = "x");
    Columns census = sloped.census;
    Columns cells = census.counted("cluster", "occasion");
    Columns means =
        cells.with(
            "x",
            cell ->
                IntStream.range(0, census.rows())
                    .filter(
                        row ->
                            Stream.of("cluster", "occasion")
                                .allMatch(
                                    key -> census.text(key, row).equals(cells.text(key, cell))))
                    .mapToDouble(row -> census.number("x", row))
                    .average()
                    .orElseThrow());
    Columns data = sloped.sample(sloped.values(1));
    Truth truth = Truth.typical(sloped.structure, Simulation.random(1));
    Survey survey = sloped.survey(data).estimate(Statistic.mean().by("cluster"));
    List<Estimate> exact = survey.closedForm(truth.delta()[0], truth.sigma());
    List<Estimate> fromMeans =
        survey
            .population(Frame.means(means.data(), "count"))
            .closedForm(truth.delta()[0], truth.sigma());
    assertThat(fromMeans).hasSameSizeAs(exact);
    for (int i = 0; i < exact.size(); i++) {
      assertThat(fromMeans.get(i).estimate()).isCloseTo(exact.get(i).estimate(), within(1e-9));
      assertThat(fromMeans.get(i).sd()).isCloseTo(exact.get(i).sd(), within(1e-9));
    }
  }

  @Test
  void anEnumeratedDomainIsExact() {
    Set<Integer> sampled = Arrays.stream(simulation.sampled).boxed().collect(Collectors.toSet());
    Columns census = simulation.census.with("seen", sampled::contains);
    SurveyFit fit =
        simulation
            .survey(sample)
            .population(Frame.census(census.data()))
            .estimate(Statistic.mean().by("seen"))
            .fit();
    Columns first = sample.where(row -> sample.number("occasion", row) == 1);
    Estimate known = fit.estimate("mean[y1,seen=true,1]");
    assertThat(known.sd()).isZero();
    assertThat(known.estimate())
        .isCloseTo(
            IntStream.range(0, first.rows())
                .mapToDouble(row -> first.number("y1", row))
                .average()
                .orElseThrow(),
            within(1e-12));
    assertThat(List.of(known.sampleSize(), known.populationSize()))
        .containsOnly((double) first.rows());
    assertThat(fit.estimate("mean[y1,seen=false,1]").sampleSize()).isZero();
    assertThat(fit.converged()).isTrue();
  }

  @Test
  void anUnlinkedCensusPredictsEveryUnitAndSaysSo() {
    Frame unlinked =
        Frame.census(
            simulation
                .census
                .select(simulation.sampled)
                .only("cluster", "occasion", "group")
                .data());
    SurveyFit fit = simulation.survey(sample).population(unlinked).fit();
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("every unit is predicted"));
    assertThat(fit.estimate("mean[y1,1]").sd()).isPositive();
  }

  @Test
  void aStatisticOfOnesOwnSeesTheSamePopulation() {
    SurveyFit fit =
        simulation
            .survey(sample)
            .estimate(
                Statistic.custom(
                    "gap",
                    units -> Moments.mean(units.values("y2")) - Moments.mean(units.values("y1"))))
            .fit();
    double[] expected = fit.estimate("mean[y2,2]").draws();
    Vectors.addScaled(expected, -1, fit.estimate("mean[y1,2]").draws(), expected.length);
    assertThat(fit.estimate("gap[2]").draws()).containsExactly(expected, within(1e-12));
  }
}
