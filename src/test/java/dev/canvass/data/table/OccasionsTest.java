package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Occasions come in the order of time, or the user is told that they may not. */
final class OccasionsTest {
  private Reading read;

  @BeforeEach
  void start(@TempDir Path folder) {
    read = new Reading(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9 / 10 / 11",
        "2020.25 / 2020.5",
        "-2 / -1 / 0",
        "2019-12-31 / 2020-01-02",
        "January / February / April",
        "Jan / Mrz / Mai",
        "janvier / février / avril",
        "Nov 2019 / Feb 2020 / Apr 2020",
        "Dec-99 / Jan-00 / Feb-00",
        "11/2019 / 03/2020",
        "11.2019 / 03.2020",
        "2020.9 / 2020.10",
        "2020M9 / 2020M10",
        "Q4 2019 / Q1 2020",
        "4Q19 / 1Q20",
        "wave 2 / wave 10",
        "Wave 2 2019 / Wave 1 2020",
        "2nd round / 10th round",
        "1999/00 / 2000/01",
        "Spring 2020 / Autumn 2020",
        "before / after",
        "Pre / Post"
      })
  void trueOrder(String inOrder) {
    List<String> labels = List.of(inOrder.split(" / ", -1));
    List<String> reversed = new ArrayList<>(labels);
    Collections.reverse(reversed);
    Factor occasions = read.column(",", String.join(" / ", reversed)).occasions(List.of());
    assertThat(occasions.levels()).isEqualTo(labels);
    assertThat(occasions.code(0)).isEqualTo(labels.size() - 1);
    assertThat(read.warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dry / wet",
        "Fall / Spring",
        "Jan / Nov / Dec",
        "Q1 / Q4",
        "FY00 / FY99",
        "t-1 / t-2",
        "3 weeks before / 6 weeks before",
        "032020 / 112019",
        "00 / 99",
        "Spring 2020 / Winter 2020"
      })
  void unknownOrderIsAnnounced(String taken) {
    assertThat(read.column(",", taken).occasions(List.of()).levels())
        .containsExactly(taken.split(" / ", -1));
    assertThat(read.warnings).singleElement().asString().contains("data.csv", "occasions = [");
  }

  @Test
  void givenOrderCountsAndIsNotQuestioned() {
    assertThat(read.column(",", "dry / wet").occasions(List.of("wet", "dry")).code(0)).isEqualTo(1);
    assertThat(read.column(",", "1983.0 / 1978").occasions(List.of("1983", "1978.0")).levels())
        .containsExactly("1983", "1978");
    assertThat(read.warnings).isEmpty();
    assertRefused(
        () -> read.column(",", "dry / wett").occasions(List.of("wet", "dry")),
        "row 3",
        "Did you mean \"wet\"");
  }

  @Test
  void dayOrMonthFirst() {
    String dates = "03/04/2020 / 04/03/2020";
    Column unsettled = read.column(",", dates);
    assertThat(unsettled.factor().levels()).hasSize(2);
    assertRefused(() -> unsettled.occasions(List.of()), "row 2", "03/04/2020", "dates = \"dmy\"");
    assertRefused(() -> unsettled.occasionsAmong(List.of("2020-03-04", "2020-04-03")), "dates =");
    assertThat(unsettled.occasions(List.of("04/03/2020", "03/04/2020")).code(0)).isEqualTo(1);
    assertThat(read.column(",", dates, "dates=dmy").occasions(List.of()).code(0)).isEqualTo(1);
    Column american = read.column(",", dates, "dates=mdy");
    assertThat(american.occasions(List.of()).code(0)).isZero();
    assertRefused(() -> american.occasions(List.of("04/03/2020", "03/04/2020")), "year-month-day");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"25/11/19 / 04/03/20", "25/11/2019 / 11/25/2020", "2020-01-31 / 2020-02-31"})
  void datesThatCannotBeRead(String dates) {
    assertRefused(() -> read.column(",", dates).occasions(List.of()), "dates =", "occasions =");
  }

  @Test
  void twoNamesOfOneTime() {
    assertRefused(
        () -> read.column(",", "Jan 2020 / January 2020").occasions(List.of()), "same time");
  }

  @Test
  void anotherFileMaySpellThemDifferently() {
    assertThat(
            read.column(",", "Mar-20 / Nov-19 / Apr-20")
                .occasionsAmong(List.of("2019-11", "2020-03")))
        .containsExactly(1, 0, -1);
  }
}
