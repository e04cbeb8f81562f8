package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Households;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Persons, thresholds and crossed domains, against sums over each draw's households. */
final class OfficialIndicatorsTest {
  private static final Households HOUSEHOLDS = new Households();

  @TempDir private Path folder;

  /** One member of a household, at one draw. */
  private record Person(double income, double food, double line) {}

  @Test
  void eachDrawIsThatOfThePersons() {
    Map<String, Statistic> statistics = new LinkedHashMap<>();
    statistics.put("total", Statistic.total());
    statistics.put("share-above 60", Statistic.shareAbove(Threshold.of(60)));
    statistics.put("share-below 0.6*median", Statistic.shareBelow(Threshold.ofMedian(0.6)));
    statistics.put(
        "poverty-severity 0.8*median", Statistic.povertySeverity(Threshold.ofMedian(0.8)));
    statistics.put("poverty-gap line", Statistic.povertyGap(Threshold.column("line")));
    statistics.put("quantile 0.3", Statistic.quantile(0.3));
    statistics.put("gini", Statistic.gini());
    statistics.put("quintile-share-ratio", Statistic.quintileShareRatio());
    statistics.put("ratio to food", Statistic.ratioTo("food"));
    Survey survey =
        HOUSEHOLDS
            .survey()
            .draws(5)
            .leastRespondents(1)
            .population(Frame.census(HOUSEHOLDS.population.data()).members("size"))
            .estimate(Statistic.mean().by("id"));
    statistics
        .values()
        .forEach(statistic -> survey.estimate(statistic.of("income").by(List.of("state", "sex"))));
    SurveyFit fit = survey.fit();
    Map<String, double[]> draws =
        fit.estimates().stream().collect(Collectors.toMap(Estimate::name, Estimate::draws));
    for (int draw = 0; draw < 10; draw += 3) {
      for (String year : List.of("1", "2")) {
        double median = quantile(persons(draws, draw, year, ""), 0.5);
        for (String domain : List.of("", "s0:f", "s2:m")) {
          List<Person> persons = persons(draws, draw, year, domain);
          for (String label : statistics.keySet()) {
            String name =
                "%s[income,%s%s]"
                    .formatted(label, domain.isEmpty() ? "" : "state:sex=" + domain + ",", year);
            assertThat(draws.get(name)[draw])
                .as(name)
                .isCloseTo(byDefinition(label, persons, median), within(1e-9));
            assertThat(fit.estimate(name).populationSize()).isEqualTo(persons.size());
          }
        }
      }
    }
  }

  private static List<Person> persons(
      Map<String, double[]> draws, int draw, String year, String domain) {
    Columns all = HOUSEHOLDS.population;
    List<Person> persons = new ArrayList<>();
    for (int row = 0; row < all.rows(); row++) {
      boolean inside =
          domain.isEmpty() || domain.equals(all.text("state", row) + ":" + all.text("sex", row));
      String own = "mean[%%s,id=%s,%s]".formatted(all.text("id", row), year);
      for (int member = 0;
          inside && all.text("year", row).equals(year) && member < all.number("size", row);
          member++) {
        persons.add(
            new Person(
                draws.get(own.formatted("income"))[draw],
                draws.get(own.formatted("food"))[draw],
                all.number("line", row)));
      }
    }
    return persons;
  }

  private static double byDefinition(String label, List<Person> persons, double median) {
    ToDoubleFunction<ToDoubleFunction<Person>> mean =
        value -> persons.stream().mapToDouble(value).average().orElseThrow();
    // Five copies of everyone make whole fifths.
    double[] fivefold =
        persons.stream()
            .flatMap(each -> Collections.nCopies(5, each).stream())
            .mapToDouble(Person::income)
            .sorted()
            .toArray();
    int n = persons.size();
    return switch (label) {
      case "total" -> n * mean.applyAsDouble(Person::income);
      case "share-above 60" -> mean.applyAsDouble(each -> each.income > 60 ? 1 : 0);
      case "share-below 0.6*median" ->
          mean.applyAsDouble(each -> each.income < 0.6 * median ? 1 : 0);
      case "poverty-severity 0.8*median" ->
          mean.applyAsDouble(each -> Math.pow(Math.max(0, 1 - each.income / (0.8 * median)), 2));
      case "poverty-gap line" ->
          mean.applyAsDouble(each -> Math.max(0, 1 - each.income / each.line));
      case "quantile 0.3" -> quantile(persons, 0.3);
      case "gini" ->
          mean.applyAsDouble(a -> mean.applyAsDouble(b -> Math.abs(a.income - b.income)))
              / (2 * mean.applyAsDouble(Person::income));
      case "quintile-share-ratio" ->
          Arrays.stream(fivefold, 4 * n, 5 * n).sum() / Arrays.stream(fivefold, 0, n).sum();
      default -> mean.applyAsDouble(Person::income) / mean.applyAsDouble(Person::food);
    };
  }

  private static double quantile(List<Person> persons, double p) {
    double[] sorted = persons.stream().mapToDouble(Person::income).sorted().toArray();
    double place = p * (sorted.length - 1);
    return sorted[(int) place]
        + (place - (int) place) * (sorted[(int) place + 1] - sorted[(int) place]);
  }

  /** Cells whose units are averaged, cells that are drawn unit by unit, and the census. */
  @Test
  void cellsOfHouseholdsAgreeWithTheirCensus() {
    Columns frame = HOUSEHOLDS.population.where(row -> row % 2 == 0);
    Columns sample = HOUSEHOLDS.sample.where(row -> row % 2 == 0);
    Frame cells =
        Frame.cells(frame.counted("area", "state", "sex", "size", "line").data(), "count")
            .members("size");
    Statistic total = Statistic.total().by(List.of("state", "sex"));
    for (Statistic statistic :
        List.of(total, Statistic.shareBelow(Threshold.column("line")).by("state"))) {
      Supplier<Survey> survey =
          () ->
              Survey.of("income ~ 1 + (1 | area)", sample.data())
                  .asWritten()
                  .estimate(statistic)
                  .chains(2);
      Stochastic.assertSame(
          survey.get().unit("id").population(Frame.census(frame.data()).members("size")).fit(),
          survey.get().population(cells).seed(2).fit(),
          estimate -> 1);
    }
  }

  /** With Delta 0 the units are independent about one mean, whose estimate is the sample's. */
  @Test
  void theClosedFormCountsMembers() {
    Columns frame = HOUSEHOLDS.population.where(row -> row % 2 == 0);
    Columns sample = HOUSEHOLDS.sample.where(row -> row % 2 == 0);
    Estimate total =
        Survey.of("income ~ 1 + (1 | area)", sample.data())
            .asWritten()
            .unit("id")
            .estimate(Statistic.total())
            .population(Frame.census(frame.data()).members("size"))
            .closedForm(new double[] {1e-12}, new double[] {9})
            .get(1);
    ToDoubleBiFunction<Columns, Integer> sizes =
        (columns, power) ->
            IntStream.range(0, columns.rows())
                .mapToDouble(row -> Math.pow(columns.number("size", row), power))
                .sum();
    double unseen = sizes.applyAsDouble(frame, 1) - sizes.applyAsDouble(sample, 1);
    int n = sample.rows();
    assertThat(total.estimate())
        .isCloseTo(
            IntStream.range(0, n)
                .mapToDouble(
                    row -> sample.number("income", row) * (sample.number("size", row) + unseen / n))
                .sum(),
            within(1e-4));
    assertThat(total.sd())
        .isCloseTo(
            3
                * Math.sqrt(
                    unseen * unseen / n
                        + sizes.applyAsDouble(frame, 2)
                        - sizes.applyAsDouble(sample, 2)),
            within(1e-6));
  }

  @Test
  void listsGiveEachStatisticAtEachSettingThatApplies() throws IOException {
    Path model =
        HOUSEHOLDS.write(
            folder,
            """
            members = "size"
            [[estimate]]
            statistic = ["share-below", "poverty-gap", "quantile", "gini"]
            threshold = [40, { median = [0.5, 0.6] }, { column = "line" }]
            probability = [0.1, 0.9]
            by = ["state", "sex"]
            """);
    Run.canvass("fit", model, "--out", folder.resolve("out")).succeeded();
    List<Csv> rows = Csv.read(folder.resolve("out/estimates.csv"));
    assertThat(rows.stream().filter(row -> row.text("domain").equals("s1:m")))
        .allMatch(row -> row.text("by").equals("state:sex") && row.number("direct") >= 0)
        .map(
            row ->
                String.join(
                    "|",
                    row.text("statistic"),
                    row.text("threshold"),
                    row.text("relative_to"),
                    row.text("probability")))
        .containsExactly(
            "share-below|40||",
            "share-below|0.5|median|",
            "share-below|0.6|median|",
            "share-below||line|",
            "poverty-gap|40||",
            "poverty-gap|0.5|median|",
            "poverty-gap|0.6|median|",
            "poverty-gap||line|",
            "quantile|||0.1",
            "quantile|||0.9",
            "gini|||");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          statistic = "share-below"; threshold = { mean = 0.6 } | "mean" is not a key of a threshold
          statistic = "share-below"; threshold = { median = -1 } | positive number, such as 0.6
          statistic = "share-below"; threshold = "line" | { column = "line" }
          statistic = "poverty-gap"; threshold = { column = "size" } | is not positive
          statistic = ["mean", "gini"]; threshold = 3 | does not apply to mean or gini
          statistic = [] | empty list
          statistic = "ratio" | needs "denominator"
          statistic = "ratio"; denominator = "income" | by itself
          statistic = "ratio"; denominator = "fod" | formula does not have
          statistic = "mean"; by = ["sex", "sex"] | twice
          """)
  void badRequestsAreRefused(String keys, String message) throws IOException {
    Run.canvass(
            "fit",
            HOUSEHOLDS.write(folder, "[[estimate]]\n" + keys.replace("; ", "\n")),
            "--out",
            folder.resolve("out"))
        .refused(message);
  }

  @ParameterizedTest
  @CsvSource({"2.5, is fractional", "-1, is negative"})
  void membersMustBeWhole(String value, String message) {
    Frame frame =
        Frame.census(HOUSEHOLDS.population.withCell("size", 470, value).data()).members("size");
    assertThatThrownBy(() -> HOUSEHOLDS.survey().population(frame).fit())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(message, "members is a whole number");
  }

  @Test
  void membersThatDifferBetweenTheFilesAreWarnedOf() {
    Frame frame = Frame.census(HOUSEHOLDS.population.withCell("size", 3, 9).data()).members("size");
    assertThat(
            HOUSEHOLDS
                .survey("income ~ 1 + (1 | area)")
                .population(frame)
                .draws(10)
                .fit()
                .warnings())
        .anyMatch(text -> text.startsWith("1 sampled units have another \"size\""));
  }
}
