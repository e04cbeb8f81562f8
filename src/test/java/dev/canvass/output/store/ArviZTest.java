package dev.canvass.output.store;

import static dev.canvass.support.Stochastic.assertNear;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.check.prediction.UnitDraws;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.spec.ModelFile;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ArviZ's summary, loo and predictive plots, with no arguments, on every kind of fit's export. */
@Tag("thorough")
final class ArviZTest {
  /** For each of some 2,000 values, so that all together raise a false alarm at a rate of 1e-4. */
  private static final double LEAST_TAIL = 2.5e-8;

  private static final String PANEL = "occasion = 'wave'\nunit = 'person'\npanel = true\n";

  /** The arrays map to the responses that they hold. */
  private record Kind(String name, Map<String, String> arrays, String model) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "weighted",
              Map.of("y", "pay"),
              """
              formula = 'pay ~ x + (1 | area)'
              weight = 'w'
              model = 'as-written'
              design = { psu = 'area', weighted_fit = true }
              response.pay.transform = 'box-cox'
              """),
          new Kind(
              "panel",
              Map.of("y_a", "a", "y_b", "b"),
              "formula = 'cbind(a, b) ~ x + (1 | area)'\n" + PANEL),
          new Kind(
              "recorded",
              Map.of("y_score", "score", "y_rounded", "rounded", "y_pay", "pay", "y_far", "far"),
              """
              formula = 'cbind(score, rounded, pay, far) ~ x + (1 | area)'
              spread.formula = '~ x + (1 | area)'
              response.score.bounds = [-1.1, 1.7]
              response.rounded.step = 1
              response.pay = { transform = 'power', lambda = -0.5, bounds = [0, 1000] }
              """),
          new Kind(
              "counts",
              Map.of("y_agreed", "agreed", "y_y", "y", "y_3", "größe/m"),
              """
              formula = 'cbind(agreed, y, `größe/m`) ~ x + (1 | area)'
              response.agreed = { family = 'binomial', trials = 'asked' }
              response.y.family = 'binomial'
              response.'größe/m'.family = 'negative-binomial'
              """),
          new Kind(
              "mixed-panel",
              Map.of("y_a", "a", "y_visits", "visits"),
              "formula = 'cbind(a, visits) ~ 1 + (1 | person)'\n"
                  + PANEL
                  + "per_occasion = false\nresponse.visits.family = 'poisson'"),
          new Kind(
              "area-level",
              Map.of("y", "pay"),
              """
              formula = 'pay ~ x + (1 | person)'
              sample = 'areas.csv'
              response.pay = { transform = 'log', standard_error = 'se' }
              """));

  private static final Kind THINNED =
      new Kind(
          "thinned",
          Map.of("y_a", "a", "y_b", "b"),
          """
          formula = 'cbind(a, b) ~ x + (1 | area)'
          occasion = 'wave'
          sampler = { chains = 2, warmup = 150, draws = 400 }
          """);

  @TempDir static Path folder;

  static Stream<Kind> kinds() {
    return Stream.concat(KINDS.stream(), Stream.of(THINNED));
  }

  @BeforeAll
  static void runArviZ() throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(Needs.condaPython("arviz"), "src/test/resources/arviz/replicates.py"));
    People people = People.in(folder);
    for (Kind kind : KINDS) {
      people.fit(kind.name(), kind.model());
      people.export(kind.name());
    }
    fitThinned(people);
    people.fit("shared", KINDS.get(0).model(), "--no-microdata");
    people.fit("chains-alone", KINDS.get(1).model());
    Stream.concat(kinds().map(Kind::name), Stream.of("shared", "chains-alone"))
        .forEach(name -> command.add(folder.resolve(name).toString()));
    Run.process(Path.of("."), command).succeeded();
  }

  /**
   * With room for a third of the log likelihood, and so for about half of the units' replicates.
   */
  private static void fitThinned(People people) throws IOException {
    Job job = new Job(ModelFile.read(people.model(THINNED.name(), THINNED.model())), text -> {});
    Results results = job.run(null);
    Path out = folder.resolve(THINNED.name());
    try (OutputFolder output = OutputFolder.open(out)) {
      ResultFiles.write(output, results, results.assess(), new ResultFiles.Contents(false, true));
    }
    UnitDraws thinned =
        UnitDraws.of(results.posterior(), 1, share -> {}, 2 * People.COUNT * 800 / 3);
    assertThat(thinned.stride()).isEqualTo(3);
    new ChainsWriter(ChainsContent.of(results)).writeExport(out.resolve("fit.nc"), thinned);
  }

  private static List<Csv> table(Object fit, String name) {
    return Csv.read(folder.resolve(fit.toString()).resolve(name));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void bothPlotsHaveAPanelForEachResponse(Kind kind) {
    Csv found = table(kind, "arviz.csv").get(0);
    for (String plot : List.of("ppc", "pit")) {
      assertThat(found.text(plot).split(" "))
          .containsExactlyInAnyOrderElementsOf(kind.arrays().keySet());
    }
  }

  /** The two smooth the same weights, with tails of different lengths. */
  @ParameterizedTest
  @ValueSource(strings = {"weighted", "recorded", "counts", "mixed-panel", "area-level"})
  void looCountsEachUnitOnce(String fit) {
    double[] scores =
        table(fit, "residuals.csv").stream()
            .collect(
                Collectors.toMap(
                    row -> row.text(row.text("unit").isEmpty() ? "row" : "unit"),
                    row -> row.number("log_cpo"),
                    (first, second) -> first))
            .values()
            .stream()
            .mapToDouble(score -> score)
            .toArray();
    double variance =
        table(fit, "values.csv").stream()
            .mapToDouble(row -> 1 / row.number("draws") - 1.0 / 300)
            .sum();
    assertNear(
        "elpd",
        table(fit, "arviz.csv").get(0).number("elpd"),
        Moments.mean(scores) * scores.length,
        Math.sqrt(variance));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weighted", "shared", "chains-alone"})
  void theSummaryIsThatOfTheParameters(String fit) {
    List<Csv> summary = table(fit, "summary.csv");
    assertThat(table(fit, "parameters.csv"))
        .isNotEmpty()
        .allSatisfy(
            ours ->
                assertThat(summary)
                    .anySatisfy(
                        theirs ->
                            assertThat(theirs.number("mean"))
                                .isCloseTo(ours.number("mean"), within(1e-12))));
  }

  /**
   * The weighted share of replicates below a value is a binomial estimate of its pit. With ties,
   * the pit lies between that and the share at or below it.
   */
  @ParameterizedTest
  @MethodSource("kinds")
  void theWeightedReplicatesGiveThePitOfTheResiduals(Kind kind) {
    Map<String, Csv> residuals =
        table(kind, "residuals.csv").stream()
            .collect(Collectors.toMap(row -> row.text("response") + row.text("row"), row -> row));
    List<Csv> values = table(kind, "values.csv");
    if (kind.equals(THINNED)) {
      assertThat(values.size()).isBetween(residuals.size() / 4, 3 * residuals.size() / 4);
    } else {
      assertThat(values).hasSize(residuals.size());
    }
    List<Double> squares = new ArrayList<>();
    for (Csv value : values) {
      Csv residual =
          Objects.requireNonNull(
              residuals.get(kind.arrays().get(value.text("name")) + value.text("row")));
      double observed = residual.number("observed");
      assertThat(value.number("observed")).isCloseTo(observed, within(1e-7 * Math.abs(observed)));
      double pit = residual.number("pit");
      int draws = (int) value.number("draws");
      BinomialDistribution below = new BinomialDistribution(null, draws, pit);
      assertThat(1 - below.cumulativeProbability((int) (draws * value.number("below")) - 1))
          .as("%s against %s", value, residual)
          .isGreaterThan(LEAST_TAIL);
      assertThat(below.cumulativeProbability((int) Math.ceil(draws * value.number("at_most"))))
          .as("%s against %s", value, residual)
          .isGreaterThan(LEAST_TAIL);
      if (value.number("below") == value.number("at_most") && Math.abs(pit - 0.5) < 0.45) {
        squares.add(Math.pow(value.number("pit") - pit, 2) * draws / (pit * (1 - pit)));
      }
    }
    // Together the errors are no larger than the replicates' own, which are chi-squared.
    assertThat(squares.stream().mapToDouble(square -> square).sum())
        .isLessThanOrEqualTo(
            squares.size() + Stochastic.STANDARD_ERRORS * Math.sqrt(2.0 * squares.size()));
  }

  /** Each error has the mean 0, independently for each unit and draw. */
  @ParameterizedTest
  @ValueSource(strings = {"panel", "mixed-panel"})
  void aUnitsReplicatesHaveTheirExactJointMoments(String fit) {
    List<Csv> errors = table(fit, "errors.csv");
    assertThat(errors).hasSize(People.COUNT * 300);
    for (String moment : errors.get(0).cells().keySet()) {
      double[] values = errors.stream().mapToDouble(row -> row.number(moment)).toArray();
      assertNear(moment, Moments.mean(values), 0, Moments.sd(values) / Math.sqrt(values.length));
    }
  }

  @Test
  void countsAreIntegersAndOnlyValuesThatNeedThemHave64Bits() {
    assertThat(
            Stream.of("recorded", "mixed-panel")
                .flatMap(fit -> table(fit, "values.csv").stream())
                .map(row -> row.text("name") + " " + row.text("type")))
        .containsOnly(
            "y_score float32",
            "y_rounded float32",
            "y_pay float32",
            "y_far float64",
            "y_a float32",
            "y_visits int32");
  }
}
