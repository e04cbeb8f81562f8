package dev.canvass.data.table.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps between occasions, in the ways that people write them. */
final class SpacingTest {
  private static List<String> split(String labels) {
    return List.of(labels.split(",", -1));
  }

  /** The labels in the order in which a column of them is read. */
  private static List<String> asRead(List<String> labels) {
    return Columns.of(List.of("t"), labels.stream().map(List::of).toList())
        .shuffled(1)
        .table()
        .column("t")
        .occasions(List.of())
        .levels();
  }

  private static int[] numbers(String list) {
    return split(list).stream().mapToInt(Integer::parseInt).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2020W01,2020W02,2020W05,2020W06,2020W10|1,3,1,4",
        "2020-W52,2020-W53,2021-W01,2021-W04|1,1,3",
        "2020-W51,2020-W52,2021-W01|1,2",
        "2019-W51,2019-W52,2020-W01|1,1",
        "2020w51,2020w52,2021w1,2021w3|1,1,2",
        "2020w52,2020w53,2021w2|1,2",
        "2019w1,2019w4,2020w1|3,49",
        "2014-W52,2014-W53,2015-W02|1,2",
        "KW 50 2019,KW 2 2020,KW 3 2020|4,1",
        "2019 week 52,2020 week 1,2020 week 4|1,3",
        "week 5,week 6,week 10|1,4",
        "201951,201952,202002|1,2",
        "2019-51,2019-52,2020-02|1,2",
        "2019.75,2020,2020.25,2021|1,1,3",
        "2019.5,2020.0,2021.5|1,3",
        "2019.5,2020.5,2022.5|1,2",
        "2020.25,2020.50,2021.25|1,3",
        "2019.917,2020,2020.083,2020.333|1,1,3",
        "2019.92,2020.08,2020.17,2020.42|2,1,3",
        "2020.042,2020.125,2020.375|1,3",
        "2019.11,2019.12,2020.02|1,2",
        "2019.9,2019.10,2020.1|1,3",
        "0.5,1,2.5|1,3",
        "20200106,20200113,20200203|1,3",
        "21915,21922,21943|1,3",
        "1577836800,1577923200,1578182400|1,3",
        "1998/99,1999/00,2002/03|1,3",
        "2018-19,2019-20,2021-22|1,2",
        "2018/2019,2019/2020,2022/2023|1,3",
        "201819,201920,202122|1,2",
        "FY18/19,FY19/20,FY21/22|1,2",
        "2011-2012,2013-2014,2017-2018|1,2",
        "FY2018,FY2019,FY2022|1,3",
        "Census 2010,Survey 2015,Survey 2016|5,1",
        "2019H2,2020H1,2021H2|1,3",
        "2020 T1,2020 T2,2020 T4|1,2",
        "Spring 2019,Fall 2019,Fall 2020|1,2",
        "Round 1 2019,Round 2 2019,Round 1 2020|1,1",
        "Wave 1 2019,Wave 2 2019,Wave 4 2020|1,2",
        "2020-01-01,2020-03-01,2020-06-01|2,3",
        "2020-01-06,2020-01-20,2020-02-10|2,3",
        "2020-01-06 08:00,2020-01-06 12:00,2020-01-07 08:00|1,5"
      })
  void labelsGiveTheirTrueSteps(String labels, String steps) {
    assertThat(Spacing.steps(asRead(split(labels))).orElseThrow()).isEqualTo(numbers(steps));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Nov,Dec,Feb|1,2",
        "week 51,week 52,week 2|1,2",
        "week 52,week 53,week 1|1,1",
        "11,12,1,3|1,1,2",
        "2022,2020,2019|2,1"
      })
  void aStatedOrderMayRunOverAYearsEndOrBackwards(String labels, String steps) {
    assertThat(Spacing.steps(split(labels)).orElseThrow()).isEqualTo(numbers(steps));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2019.8,2019.9,2020.1|may be decimal years or months",
        "2019.51,2019.52,2020.01|may be decimal years or weeks",
        "20198,20199,20201|may be months or numbers",
        "112019,032020,052021|not in the order of time",
        "2019.09,2019.1,2019.11|not in the order of time",
        "2019w1,2019w2,2020w1|do not tell",
        "2021-W52,2021-W53,2022-W01|do not tell",
        "Round 1 2019,Round 3 2019,Round 1 2020|do not tell",
        "Winter 2019,Summer 2019,Winter 2020|do not tell"
      })
  void ambiguousLabelsAreRefused(String labels, String cause) {
    assertThatThrownBy(() -> Spacing.steps(asRead(split(labels))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, "occasions = [...]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "week 1,week 2,week 51,week 52|true",
        "Jan,Nov,Dec|true",
        "Jan,Feb,Sep|false",
        "Q1,Q3,Q4|false",
        "week 1,week 2,week 20|false"
      })
  void periodsWithoutAYearMayHideItsEnd(String labels, boolean hidden) {
    assertThat(Spacing.crossesAYearsEnd(split(labels))).isEqualTo(hidden);
  }

  @Test
  void statasYearsHaveFiftyTwoWeeks() {
    assertThat(Spacing.stepsInStata(split("2020W51,2020W52,2021W01,2021W10")).orElseThrow())
        .containsExactly(1, 1, 9);
  }

  /** The platform's calendar and number formats write the labels. */
  @Test
  void randomSeriesKeepTheirStepsInEverySpelling() {
    LocalDate monday = LocalDate.of(2014, 1, 6);
    List<IntFunction<String>> spellings =
        List.of(
            t -> monday.plusWeeks(t).format(DateTimeFormatter.ISO_WEEK_DATE).substring(0, 8),
            t -> monday.plusWeeks(t).format(DateTimeFormatter.BASIC_ISO_DATE),
            t -> monday.plusMonths(t).toString(),
            t -> (2014 + t / 52) + "w" + (t % 52 + 1),
            t -> String.format(Locale.ROOT, "%.2f", 1990 + t / 12.0),
            t -> String.format(Locale.ROOT, "%.3f", 1990 + t / 12.0),
            t -> String.format(Locale.ROOT, "%.3f", 2014 + t / 52.0),
            t -> Float.toString(1990 + t / 12f),
            t -> Double.toString(1990 + t / 12.0),
            t -> Double.toString(1900 + t / 4.0));
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int[] steps = IntStream.range(0, 12).map(i -> i == 0 ? 1 : 1 + random.nextInt(9)).toArray();
      int start = random.nextInt(400);
      for (IntFunction<String> spelling : spellings) {
        List<String> labels =
            IntStream.rangeClosed(0, steps.length)
                .mapToObj(i -> spelling.apply(start + Arrays.stream(steps, 0, i).sum()))
                .toList();
        assertThat(Spacing.steps(asRead(labels)).orElseThrow()).as("%s", labels).isEqualTo(steps);
      }
    }
  }
}
