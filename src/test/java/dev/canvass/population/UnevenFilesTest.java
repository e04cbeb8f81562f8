package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sample and a population that are written differently give what tidy files would. */
final class UnevenFilesTest {
  private final Simulation simulation =
      new Simulation(
          design -> {
            design.responses = 1;
            design.panel = true;
          });
  private final Columns census = simulation.census;
  private final Columns sample = simulation.sample(simulation.values(1));

  private static Survey survey(String right, Columns sample, Frame frame) {
    return Survey.of("y1 ~ " + right, sample.data())
        .asWritten()
        .occasion("occasion")
        .unit("id")
        .panel(true)
        .population(frame)
        .estimate(Statistic.total().by("group"))
        .chains(1)
        .warmup(10)
        .draws(10)
        .thin(1);
  }

  private static double[] numbers(SurveyFit fit) {
    return fit.estimates().stream()
        .flatMapToDouble(
            each ->
                Arrays.stream(
                    new double[] {
                      each.estimate(), each.sd(), each.sampleSize(), each.populationSize()
                    }))
        .toArray();
  }

  private static Columns spelt(Columns data, String words) {
    return data.with(
        "group", row -> words.split("/", -1)[data.text("group", row).equals("a") ? 0 : 1]);
  }

  @ParameterizedTest
  @CsvSource({"FALSE/TRUE,0/1", "0/1,FALSE/TRUE", "False/True,F/T", "0.0/1.0,false/true"})
  void truthValuesInEitherSpelling(String inSample, String inFrame) {
    List<Function<Columns, Frame>> forms =
        List.of(
            units -> Frame.census(units.data()),
            units -> Frame.cells(units.counted("cluster", "occasion", "group").data(), "count"));
    for (Function<Columns, Frame> form : forms) {
      for (String right : List.of("group + (1 | cluster)", "(1 | cluster:group)")) {
        SurveyFit mixed =
            survey(right, spelt(sample, inSample), form.apply(spelt(census, inFrame))).fit();
        SurveyFit alike =
            survey(right, spelt(sample, "0/1"), form.apply(spelt(census, "0/1"))).fit();
        assertThat(numbers(mixed)).containsExactly(numbers(alike), within(1e-9));
        assertThat(mixed.warnings()).hasSameSizeAs(alike.warnings());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"group + (1 | cluster)", "factor(occasion) * group + (1 | cluster)"})
  void aPopulationWithoutOccasionsStandsForEach(String right) {
    Columns once =
        census.where(row -> census.number("occasion", row) == 2).only("id", "cluster", "group");
    for (Columns single : List.of(once, once.counted("cluster", "group"))) {
      Columns both =
          single
              .select(IntStream.range(0, 2 * single.rows()).map(row -> row / 2).toArray())
              .with("occasion", row -> 1 + row % 2);
      Function<Columns, SurveyFit> fit =
          rows ->
              survey(
                      right,
                      sample,
                      single.equals(once)
                          ? Frame.census(rows.data())
                          : Frame.cells(rows.data(), "count"))
                  .perOccasion(!right.contains("occasion"))
                  .fit();
      SurveyFit repeated = fit.apply(single);
      assertThat(numbers(repeated)).containsExactly(numbers(fit.apply(both)), within(1e-9));
      assertThat(repeated.warnings()).anyMatch(text -> text.contains("stands for each of the 2"));
    }
  }

  @Test
  void occasionsUnderAnotherNameWouldCountThePopulationTwice() {
    Columns cells =
        census
            .with("wave", row -> census.text("occasion", row))
            .counted("cluster", "wave", "group");
    assertThatThrownBy(survey("(1 | cluster)", sample, Frame.cells(cells.data(), "count"))::fit)
        .hasMessageContainingAll("\"wave\"", "Rename it");
    Columns years =
        census
            .with("t", row -> 2018 + census.number("occasion", row))
            .counted("cluster", "t", "group");
    assertThatThrownBy(survey("(1 | cluster)", sample, Frame.cells(years.data(), "count"))::fit)
        .hasMessageContaining("\"t\" seems to hold occasions");
  }

  @Test
  void theOccasionsOfAPopulationWithoutThemCanBeDomains() {
    Columns once =
        census.where(row -> census.number("occasion", row) == 2).only("id", "cluster", "group");
    SurveyFit fit =
        survey("(1 | cluster)", sample, Frame.census(once.data()))
            .estimate(Statistic.mean().by("occasion"))
            .fit();
    assertThat(fit.estimate("mean[y1,occasion=2,2]").estimate())
        .isCloseTo(fit.estimate("mean[y1,2]").estimate(), within(1e-9));
  }

  @Test
  void aColumnThatOnlySharesTheOccasionsCodesIsNamedInTheWarning() {
    Columns once =
        census
            .where(row -> census.number("occasion", row) == 2)
            .only("id", "cluster", "group")
            .with("sex", row -> 1 + row % 2);
    assertThat(survey("(1 | cluster)", sample, Frame.census(once.data())).fit().warnings())
        .anyMatch(text -> text.contains("If \"sex\" holds the occasions"));
  }

  @Test
  void droppedRowsStillGiveTheDomainsOfDirectEstimates() {
    Columns holed = census.with("x", row -> row % 7 == 3 ? "" : census.text("x", row));
    Columns unnamed = sample.only("id", "cluster", "occasion", "x", "y1");
    Function<Columns, List<Double>> direct =
        rows ->
            survey("x + (1 | cluster)", unnamed, Frame.census(rows.data()).droppingIncompleteRows())
                .estimate(Statistic.mean().by("group"))
                .fit()
                .estimates()
                .stream()
                .flatMap(each -> Stream.of(each.direct(), each.directStandardError()))
                .toList();
    assertThat(direct.apply(holed)).isEqualTo(direct.apply(census));
  }

  @Test
  void aDroppedRowExcusesNoUnitOfAnotherCluster() {
    String id = sample.text("id", 0);
    int last = census.rows() - 1;
    Columns moved = census.withCell("id", last, id).withCell("x", last, "");
    Columns lacking = moved.where(row -> row == last || !moved.text("id", row).equals(id));
    assertThatThrownBy(
            survey(
                    "x + (1 | cluster)",
                    sample,
                    Frame.census(lacking.data()).droppingIncompleteRows())
                ::fit)
        .hasMessageContainingAll("is not in cluster", "after 1 incomplete rows were dropped");
  }

  @Test
  void rowsThatOnlyDirectEstimatesUseHaveTheirIdsChecked() {
    int rows = sample.rows();
    Columns longer =
        sample
            .select(IntStream.range(0, rows + 2).map(row -> row % rows).toArray())
            .withCell("x", rows, "")
            .withCell("x", rows + 1, "")
            .withCell("cluster", rows + 1, "stray");
    assertThat(survey("x + (1 | cluster)", longer, Frame.census(census.data())).fit().warnings())
        .anyMatch(text -> text.startsWith("1 rows") && text.contains("repeat another row's \"id\""))
        .anyMatch(text -> text.startsWith("1 rows") && text.contains("lacks: \"stray\""));
  }

  @Test
  void incompleteRowsAreCountedOrDropped() {
    List<Integer> gaps = List.of(census.rows() - 9, census.rows() - 5, census.rows() - 2);
    Columns holed =
        census
            .withCell("x", gaps.get(0), "")
            .withCell("x", gaps.get(1), "")
            .withCell("group", gaps.get(2), "");
    Frame frame = Frame.census(holed.data());
    assertThatThrownBy(survey("x + (1 | cluster)", sample, frame)::fit)
        .hasMessageContainingAll(
            "3 of the " + census.rows(),
            "2 without \"x\" (rows %d, %d)".formatted(gaps.get(0) + 1, gaps.get(1) + 1),
            "1 without \"group\"",
            "incomplete_rows");
    SurveyFit dropped = survey("x + (1 | cluster)", sample, frame.droppingIncompleteRows()).fit();
    Frame rest =
        Frame.census(
            census
                .withCell("group", gaps.get(2), "no group")
                .where(row -> !gaps.subList(0, 2).contains(row))
                .data());
    assertThat(dropped.estimates()).anyMatch(each -> each.domain().equals("(missing)"));
    assertThat(numbers(dropped))
        .containsExactly(numbers(survey("x + (1 | cluster)", sample, rest).fit()), within(1e-9));
    assertThat(dropped.warnings()).anyMatch(text -> text.contains("They are dropped"));
  }

  /** With every unit sampled, the estimate is the other units' own total. */
  @Test
  void aSampledUnitWhoseRowIsDroppedStaysInTheFitOnly() {
    Frame frame = Frame.census(sample.withCell("x", 0, "").data()).droppingIncompleteRows();
    SurveyFit fit = survey("x + (1 | cluster)", sample, frame).fit();
    Estimate total = fit.estimate("total[y1," + sample.text("occasion", 0) + "]");
    assertThat(total.estimate())
        .isCloseTo(
            IntStream.range(1, sample.rows())
                .filter(row -> sample.text("occasion", row).equals(sample.text("occasion", 0)))
                .mapToDouble(row -> sample.number("y1", row))
                .sum(),
            within(1e-9));
    assertThat(fit.warnings())
        .anyMatch(text -> text.startsWith("1 sampled units are among the dropped"));
  }

  @Test
  void refusalsCountTheOffenders() {
    Columns cells = census.counted("cluster", "occasion", "group");
    Function<Columns, Survey> ofCells =
        rows -> survey("(1 | cluster)", sample, Frame.cells(rows.data(), "count"));
    assertThatThrownBy(ofCells.apply(cells.withCell("count", 3, -1).withCell("count", 7, 2.5))::fit)
        .hasMessageEndingWith("This holds for 2 rows: 4 (\"-1\"), 8 (\"2.5\").");
    assertThatThrownBy(
            ofCells.apply(cells.where(row -> cells.number("cluster", row) % 10 != 3))::fit)
        .hasMessageEndingWith("This holds for 3 clusters: \"3\", \"13\", \"23\".");
    assertThatThrownBy(
            ofCells.apply(
                    cells.with("occasion", row -> row < 8 ? 3 + row : cells.text("occasion", row)))
                ::fit)
        .hasMessageContainingAll("This holds for 8 rows: 1 (\"3\"), 2", "and 3 more.");
    Columns strangers = sample.withCell("id", 0, "p").withCell("id", 20, "q");
    assertThatThrownBy(survey("(1 | cluster)", strangers, Frame.census(census.data()))::fit)
        .hasMessageEndingWith("This holds for 2 rows: 1 (\"p\"), 21 (\"q\").");
  }
}
