package dev.canvass.model.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import dev.canvass.support.TwoTerms;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class RecurringLabelsTest {
  private final List<String> warnings = new ArrayList<>();

  private Optional<String> check(
      String terms, Columns sample, Columns population, String... domains) {
    Roles roles =
        new Roles(
            Formula.parse("y ~ " + terms),
            null,
            List.of(),
            null,
            false,
            true,
            SpreadFormula.CONSTANT);
    return RecurringLabels.check(
        SampleTable.of(sample.table(), roles, Map.of(), warning -> {}),
        List.of(domains),
        population.table(),
        warnings::add);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(1 | a) + (1 | b)", "factor(a) + (1 | b)", "(1 | b)"})
  void labelsThatRestartAreWarnedOf(String terms) {
    Columns restarting = TwoTerms.nested(12, 5, 6, 2, 1, 1);
    check(terms, restarting, restarting, "a");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("labels of \"b\" recur under several levels of \"a\"", "(1 | a/b)");
  }

  @Test
  void nestedAndCrossedTermsAreNot() {
    Columns restarting = TwoTerms.nested(12, 5, 6, 2, 1, 1);
    assertThat(check("(1 | a/b)", restarting, restarting, "a")).isEmpty();
    for (double sd : new double[] {0, 1}) {
      Columns crossed = TwoTerms.crossed(12, 5, 400, 2, sd, 1);
      assertThat(check("(1 | a) + (1 | b)", crossed, crossed))
          .get()
          .asString()
          .contains("\"a\", \"b\" are crossed");
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void oneLabelUnderTwoParentsIsNamedInEitherFile() {
    Columns restarting = TwoTerms.nested(12, 5, 2, 1, 1, 1);
    Columns unique = restarting.with("b", row -> "v" + row / 2);
    Columns slip = unique.with("b", row -> row >= 118 ? "v0" : "v" + row / 2);
    check("(1 | a) + (1 | b)", unique, unique);
    assertThat(warnings).isEmpty();
    check("(1 | a) + (1 | b)", slip, slip);
    check("(1 | a) + (1 | b)", unique.where(row -> row < 118), slip);
    assertThat(warnings).hasSize(2).allMatch(text -> text.contains("levels of \"a\": \"v0\"."));
  }

  @Test
  void theReferenceFaultIsMendedAndItsPooledFormWarnedOf(@TempDir Path out) {
    Path folder = Needs.shared("faults/psu-ids-repeat");
    assertThat(
            Run.canvass("fit", folder.resolve("pooled.toml"), "--as-written", "--out", out).err())
        .contains("(1 | stratum:psu)");
    assertThat(
            Run.canvass("fit", folder.resolve("model.toml"), "--as-written", "--out", out)
                .succeeded()
                .err())
        .doesNotContain("recur");
    Csv row =
        Csv.read(out.resolve("estimates.csv")).stream()
            .filter(each -> each.text("domain").equals("S2"))
            .findFirst()
            .orElseThrow();
    // With a coefficient for each stratum and balanced data, the estimate is the stratum's sample
    // mean.
    Columns sample = Columns.read(folder.resolve("sample.csv"));
    double mean =
        IntStream.range(0, sample.rows())
            .filter(i -> sample.text("stratum", i).equals("S2"))
            .mapToDouble(i -> sample.number("y", i))
            .average()
            .orElseThrow();
    Stochastic.assertNear("S2", row.number("estimate"), mean, row.number("mcse"));
    // The reference's figures are those of the model without them.
    Estimate shrunk =
        Survey.of("y ~ 1 + (1 | stratum:psu)", sample.data())
            .asWritten()
            .population(Frame.cells(Data.file(folder.resolve("population.csv")), "n"))
            .estimate(Statistic.mean().by("stratum"))
            .fit()
            .estimate("mean[y,stratum=S2]");
    assertThat(shrunk.estimate()).isCloseTo(18.18, within(0.2 * shrunk.sd()));
    assertThat(shrunk.upper() - shrunk.lower()).isCloseTo(18.65 - 17.74, within(0.12 * 0.91));
  }

  /** Against R's anova(lm(y ~ a * b)) on these unbalanced data, with b tested against a:b. */
  @Test
  void theAnalysisOfVarianceMatchesR() {
    double[] y = {3, 5, 9, 8, 10, 1, 6, 7, 2, 4, 12, 11, 15};
    int[] cell = {0, 0, 1, 1, 1, 2, 3, 3, 4, 4, 5, 5, 5};
    TwoWayAnova anova =
        new TwoWayAnova(y, cell, new int[] {0, 0, 0, 1, 1, 1}, new int[] {0, 1, 2, 0, 1, 2});
    assertThat(anova.interactionProbability()).isCloseTo(0.0002558028, within(1e-6));
    assertThat(anova.secondFactorProbability()).isCloseTo(0.8123589, within(1e-5));
  }
}
