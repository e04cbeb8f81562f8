package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The values y - s under {@code shift(s)} are the model of y. So on every public path, under every
 * setting of a response, a location moves by s and nothing else does. Sixty-fourths make that
 * exact.
 */
final class ResponseShiftTest {
  private static final double SHIFT = 4;
  private static final double LOWER = 20 / 64.0;
  private static final double UPPER = 44 / 64.0;
  private static final Map<String, Response> TRANSFORMS =
      Map.of(
          "identity", Response.identity(),
          "log", Response.log(),
          "logit", Response.logit(),
          "power", Response.power(2),
          "box-cox", Response.boxCox(0.5),
          "sampled box-cox", Response.boxCox());

  private final Simulation simulation =
      new Simulation(
          design -> {
            design.responses = 1;
            design.clusters = 14;
            design.sampledClusters = 10;
            design.fixed = "group";
          });
  private final Columns cells = simulation.census.counted("cluster", "occasion", "group");

  @TempDir private Path folder;

  static Stream<Arguments> settings() {
    return TRANSFORMS.keySet().stream()
        .sorted()
        .flatMap(
            name -> Stream.of("free", "censored", "truncated").map(how -> Arguments.of(name, how)));
  }

  private Columns sample(double shift) {
    return simulation.sample(
        Simulation.map(
            simulation.values(1),
            t -> Math.max(LOWER, Math.min(UPPER, Math.round(28 + 4 * t) / 64.0)) - shift));
  }

  private Survey survey(String transform, String bounds, double shift) {
    Response free = TRANSFORMS.get(transform).shift(shift);
    Response bounded = free.bounds(LOWER - shift, UPPER - shift);
    return simulation
        .survey(sample(shift))
        .response(
            "y1",
            bounds.equals("free")
                ? free
                : bounds.equals("censored") ? bounded : bounded.truncated())
        .estimate(Statistic.total().by("group"))
        .chains(1)
        .warmup(10)
        .draws(30)
        .thin(1);
  }

  @ParameterizedTest
  @MethodSource("settings")
  @Tag("thorough")
  void estimatesResidualsAndPredictions(String transform, String bounds) {
    List<double[]> results = new ArrayList<>();
    for (double shift : new double[] {0, SHIFT}) {
      List<Double> numbers = new ArrayList<>();
      for (Frame frame :
          List.of(Frame.cells(cells.data(), "count"), Frame.census(simulation.census.data()))) {
        Survey survey = survey(transform, bounds, shift).population(frame);
        add(survey.fit().estimates(), shift, numbers);
      }
      SurveyFit fit =
          survey(transform, bounds, shift)
              .estimate(Statistic.quantile(0.3))
              .estimate(Statistic.shareBelow(0.51 - shift))
              .estimate(
                  Statistic.custom(
                      "mean", units -> Arrays.stream(units.values("y1")).average().orElseThrow()))
              .fit();
      add(fit.estimates(), shift, numbers);
      numbers.add(fit.elpd());
      Path out = folder.resolve("out" + shift);
      fit.write(out);
      Path fresh = sample(shift).where(row -> row < 3).write(folder.resolve("new.csv"));
      for (Csv row : Csv.parse(Run.canvass("predict", out, "--new", fresh).succeeded().out())) {
        Stream.of("mean", "q2.5", "median").forEach(name -> numbers.add(row.number(name) + shift));
        Stream.of("sd", "mass_at_lower", "log_density")
            .forEach(name -> numbers.add(row.number(name)));
      }
      for (Csv row : Csv.read(out.resolve("residuals.csv"))) {
        numbers.add(row.number("observed") + shift);
        Stream.of("residual", "pit", "log_cpo").forEach(name -> numbers.add(row.number(name)));
      }
      results.add(numbers.stream().mapToDouble(value -> value).toArray());
    }
    assertThat(results.get(1)).containsExactly(results.get(0), within(1e-5));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void theClosedFormAndCovariateMeansHoldOrRefuse(String transform, String bounds) {
    double[] delta = {0.01, 0, 0, 0.01};
    double[] sigma = {0.01};
    Frame means = Frame.means(cells.data(), "count");
    if (!transform.equals("identity") || !bounds.equals("free")) {
      Survey survey = survey(transform, bounds, SHIFT);
      assertThatThrownBy(() -> survey.closedForm(delta, sigma, sigma))
          .hasMessageContaining("The closed form holds only");
      assertThatThrownBy(survey.population(means)::fit)
          .hasMessageContaining("Covariate means cannot be used");
      return;
    }
    List<double[]> results = new ArrayList<>();
    for (double shift : new double[] {0, SHIFT}) {
      List<Double> numbers = new ArrayList<>();
      Survey survey = survey(transform, bounds, shift);
      add(survey.closedForm(delta, sigma, sigma), shift, numbers);
      add(survey.population(means).fit().estimates(), shift, numbers);
      Frame listed =
          Frame.means(cells.where(row -> cells.number("cluster", row) < 10).data(), "count");
      add(survey.population(listed.drawnFrom(40)).fit().estimates().subList(0, 3), shift, numbers);
      results.add(numbers.stream().mapToDouble(value -> value).toArray());
    }
    assertThat(results.get(1)).containsExactly(results.get(0), within(1e-9));
  }

  /** A change of a total also moves with the population's size, so it is left out. */
  private static void add(List<Estimate> estimates, double shift, List<Double> numbers) {
    for (Estimate each : estimates) {
      boolean change = each.name().contains(" to ");
      boolean total = each.name().startsWith("total");
      double moved =
          change || each.name().startsWith("share")
              ? 0
              : total ? shift * each.populationSize() : shift;
      if (!(change && total)) {
        numbers.add(each.estimate() + moved);
        numbers.add(each.sd());
      }
    }
  }
}
