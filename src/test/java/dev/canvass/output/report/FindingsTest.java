package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.design.Direct;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The findings' sentences claim what the intervals support, and no more. */
final class FindingsTest {
  private static final Rounding WHOLE = new Rounding(0, new DisplayUnit("", "EUR", false));

  /** A converged estimate, whose interval is 2 each way and whose median is 1 less. */
  private static final class Row {
    private String domain = "";
    private String occasion = "";
    private String baseline = "";
    private double sampleSize = 10;
    private double halfWidth = 2;
    private boolean unreliable;
    private boolean unstable;
    private EstimateRow.Unadjusted unadjusted = EstimateRow.Unadjusted.NONE;

    Row in(String name) {
      domain = name;
      return this;
    }

    Row on(int year) {
      occasion = Integer.toString(year);
      return this;
    }

    Row changeTo(int year) {
      baseline = Integer.toString(year - 1);
      return on(year);
    }

    Row unsampled() {
      sampleSize = 0;
      return this;
    }

    Row unreliable() {
      unreliable = true;
      return this;
    }

    Row unstable() {
      unstable = true;
      return this;
    }

    Row fixedInsteadOf(double value) {
      halfWidth = 0;
      unadjusted = new EstimateRow.Unadjusted(value, 1, value - 2, value + 2);
      return this;
    }

    EstimateRow at(double value) {
      String by = domain.isEmpty() ? "" : "area";
      Target target =
          new Target("y", Indicator.Sum.MEAN, by, domain, occasion, baseline, sampleSize, 100);
      double sd = halfWidth / 2;
      return new EstimateRow(
          target.name().hashCode(),
          target,
          new Summary("", value, value - 1, sd, sd, value - sd, value + sd, 1, 4000, 4000, 0),
          value - halfWidth,
          value + halfWidth,
          0.84,
          unstable,
          false,
          Direct.NONE,
          unreliable,
          unadjusted,
          Withheld.NOTHING);
    }
  }

  private static String population(EstimateRow... rows) {
    return String.join(" ", new PopulationFindings(List.of(rows), WHOLE, 4000).paragraphs());
  }

  private static String afterAChangeOf(double change) {
    return population(
        new Row().on(2020).at(50),
        new Row().on(2021).at(50 + change),
        new Row().changeTo(2021).at(change));
  }

  private static String domains(EstimateRow... rows) {
    return new DomainFindings(new Panel(new Row().at(0), List.of(rows)), "area").ofLevels(WHOLE);
  }

  @Test
  void aChangeIsClearOnlyIfItsIntervalExcludesZero() {
    assertThat(afterAChangeOf(3))
        .isEqualTo(
            "The estimate for the whole population in 2021 is 53 EUR (95% interval 51 to 55)."
                + " There is a clear rise from 2020 to 2021, of 3 EUR (95% interval 1 to 5).");
    assertThat(afterAChangeOf(-3))
        .endsWith("a clear fall from 2020 to 2021, of 3 EUR (95% interval 1 to 5).");
    assertThat(afterAChangeOf(2))
        .contains("no clear change", "2 EUR (95% interval 0 to 4)", "of a rise is 84%");
  }

  @Test
  void aForecastIsNotTakenForTheLatestFinding() {
    assertThat(
            population(
                new Row().on(2019).at(45),
                new Row().on(2020).at(50),
                new Row().on(2021).at(51),
                new Row().on(2022).unsampled().at(60),
                new Row().changeTo(2020).at(5),
                new Row().changeTo(2021).at(1),
                new Row().changeTo(2022).unsampled().at(9)))
        .containsSubsequence(
            "in 2021 is 51 EUR",
            "no clear change from 2020 to 2021",
            "The step before that shows 1 clear rise and no clear fall.",
            "no sample for 2022. The prediction is 60 EUR")
        .doesNotContain("2021 to 2022");
  }

  @Test
  void aBenchmarkedOrUnstableOrUnreliableFigureSaysSo() {
    assertThat(population(new Row().fixedInsteadOf(47).at(50)))
        .contains(
            "is 50 EUR. It is not estimated but set by a benchmark",
            "alone gives 47 EUR (95% interval 45 to 49)");
    assertThat(population(new Row().unstable().unreliable().at(50)))
        .contains("is 49 EUR", "average is unstable", "It is unreliable.");
  }

  @Test
  void aDomainIsClearlyTheHighestOnlyIfNoIntervalOverlapsItsOwn() {
    assertThat(
            domains(
                new Row().in("a").at(12),
                new Row().in("b").at(30),
                new Row().in("7").unreliable().unsampled().at(10)))
        .isEqualTo(
            "By area, the highest estimate is for b, at 30 EUR (95% interval 28 to 32). It is"
                + " clearly the highest: its interval overlaps no other. The lowest is for area 7,"
                + " at 10 EUR (95% interval 8 to 12), which is unreliable and rests on no sample of"
                + " its own. It may not truly be the lowest: its interval overlaps 1 other. Of the"
                + " 3 estimates, 1 is unreliable.");
    assertThat(domains(new Row().in("a").at(12), new Row().in("b").unstable().at(16)))
        .contains("for b, at an unstable value (95% interval 14 to 18)", "the order is uncertain")
        .doesNotContain("clearly");
    assertThat(domains(new Row().in("a").at(12), new Row().in("b").at(12)))
        .contains("every estimate is 12 EUR")
        .doesNotContain("highest");
  }

  @Test
  void aTieIsNotTakenForARank() {
    assertThat(domains(new Row().in("a").at(0), new Row().in("b").at(0), new Row().in("c").at(9)))
        .contains("It is clearly the highest", "It shares that value with 1 other.");
  }

  @Test
  void aFigureIsExactOnlyIfAllItsUnitsAreObserved() {
    Row row = new Row();
    row.halfWidth = 0;
    assertThat(EstimateTable.interval(row.at(1), WHOLE)).isEqualTo("near certain");
    row.sampleSize = 100;
    assertThat(EstimateTable.interval(row.at(1), WHOLE)).isEqualTo("exact");
  }

  @Test
  void theDomainsChangesAreCounted() {
    List<EstimateRow> changes =
        List.of(
            new Row().in("a").changeTo(2021).at(3),
            new Row().in("b").changeTo(2021).unreliable().at(4),
            new Row().in("c").changeTo(2021).at(-3),
            new Row().in("d").changeTo(2021).unreliable().at(1),
            new Row().in("e").changeTo(2021).fixedInsteadOf(1).at(1e-15));
    assertThat(new DomainFindings(new Panel(new Row().at(0), changes), "area").ofChanges())
        .contains("2 clear rises, 1 clear fall and 2 with no clear change", "1 rests on an");
  }

  @Test
  void noProbabilityIsRoundedToCertainty() {
    assertThat(Rounding.chance(0.996, 4000)).isEqualTo("over 99%");
    assertThat(Rounding.chance(0, 40)).isEqualTo("under 3%");
  }
}
