package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.FamilyCheck;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.family.Family;
import dev.canvass.gibbs.CheckResult;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A family from outside the library, on the public API and the command line alone. */
final class GammaFamilyTest {
  private static final int AREAS = 20;
  private static final int UNITS = 3000;
  private static final double SHAPE = 3;

  @TempDir private static Path folder;

  private static Columns population;
  private static Columns sample;
  private static SurveyFit fit;

  @BeforeAll
  static void fitAndStore() {
    RandomGenerator random = new Random(1);
    double[] effects = random.doubles(AREAS, -0.6, 0.6).toArray();
    List<List<Object>> rows = new ArrayList<>();
    for (int id = 0; id < UNITS; id++) {
      double x = random.nextGaussian();
      double mean = Math.exp(6 + 0.4 * x + effects[id % AREAS]);
      rows.add(List.of(id, "A" + id % AREAS, x, PumpModel.gamma(SHAPE, SHAPE / mean, random)));
    }
    population = Columns.of(List.of("id", "area", "x", "rent"), rows);
    sample = population.where(id -> id < 400 && id % AREAS > 1);
    sample.write(folder.resolve("sample.csv"));
    population.only("id", "area", "x").write(folder.resolve("census.csv"));
    fit = survey().fit();
    fit.write(folder.resolve("fit"));
  }

  private static Survey survey() {
    return Survey.of("rent ~ x + (1 | area)", Data.file(folder.resolve("sample.csv")))
        .asWritten()
        .response("rent", Response.of(new GammaFamily()))
        .unit("id")
        .population(Frame.census(Data.file(folder.resolve("census.csv"))))
        .estimate(Statistic.mean().by("area"))
        .estimate(Statistic.gini())
        .chains(2)
        .warmup(200)
        .draws(500);
  }

  @Test
  void passesTheJointDistributionCheck() {
    CheckResult result =
        FamilyCheck.jointDistribution(
            new GammaFamily(), random -> new double[] {PumpModel.gamma(3, 0.5, random)}, 4000, 1);
    assertThat(result.passed()).as("%s", result).isTrue();
  }

  @Test
  void theCheckCatchesAnUpdateUnderAnotherPrior() {
    CheckResult result =
        FamilyCheck.jointDistribution(
            new GammaFamily(), random -> new double[] {PumpModel.gamma(3, 0.2, random)}, 4000, 1);
    assertThat(result.passed()).as("%s", result).isFalse();
  }

  @Test
  void findsItsParametersAndPassesTheChecks() {
    assertThat(survey().scheme()).contains(". shape\n");
    Map.of("shape[rent]", SHAPE, "beta[rent,x]", 0.4)
        .forEach(
            (name, truth) -> {
              Summary summary = Summary.of(name, fit.draws(name));
              Stochastic.assertNear(name, summary.mean(), truth, summary.sd());
              assertThat(summary.sd()).isLessThan(0.1 * truth);
            });
    assertThat(fit.passedChecks()).as(fit.verdict()).isTrue();
  }

  @Test
  void fillsThePopulationIn() {
    double[] rents =
        IntStream.range(0, UNITS)
            .mapToDouble(id -> population.number("rent", id))
            .sorted()
            .toArray();
    double gini =
        IntStream.range(0, UNITS).mapToDouble(i -> (2 * i + 1 - UNITS) * rents[i]).sum()
            / (UNITS * Arrays.stream(rents).sum());
    assertThat(fit.estimates()).hasSize(AREAS + 2);
    for (Estimate estimate : fit.estimates()) {
      double mean =
          IntStream.range(0, UNITS)
              .filter(
                  id ->
                      estimate.domain().isEmpty()
                          || estimate.domain().equals(population.text("area", id)))
              .mapToDouble(id -> population.number("rent", id))
              .average()
              .orElseThrow();
      Stochastic.assertNear(
          estimate.name(),
          estimate.estimate(),
          estimate.statistic().equals("gini") ? gini : mean,
          estimate.sd());
    }
  }

  @Test
  void leavesUniformDeletedProbabilities() {
    Stochastic.assertUniform(
        Csv.read(folder.resolve("fit/residuals.csv")).stream()
            .mapToDouble(row -> row.number("pit"))
            .toArray());
  }

  @Test
  void reopensFromTheCommandLine() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            formula = "rent ~ x + (1 | area)"
            sample = "sample.csv"
            model = "as-written"
            unit = "id"
            population = { file = "census.csv" }
            response.rent = { family = "gamma" }
            estimate = [{ statistic = "mean", by = "area" }, { statistic = "gini" }]
            """);
    Run.canvass("estimate", folder.resolve("fit"), model, "--out", folder.resolve("again"))
        .succeeded();
    assertThat(folder.resolve("again/estimates.csv"))
        .hasSameTextualContentAs(folder.resolve("fit/estimates.csv"));
    assertThat(Run.canvass("diagnose", folder.resolve("fit")).out()).contains("shape[rent]");
  }

  /** The process has none of the tests' classes but those in the jar. */
  @Test
  @Tag("thorough")
  void isFoundInAJar() throws IOException {
    Path jar = folder.resolve("gamma.jar");
    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      Files.createDirectories(zip.getPath("META-INF/services"));
      Files.writeString(
          zip.getPath("META-INF/services", Family.class.getName()), GammaFamily.class.getName());
      Path classes = Files.createDirectories(zip.getPath("dev/canvass/examples"));
      try (InputStream in = GammaFamily.class.getResourceAsStream("GammaFamily.class")) {
        Files.copy(in, classes.resolve("GammaFamily.class"));
      }
    }
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry -> !Files.exists(Path.of(entry, "META-INF/services", Family.class.getName())))
            .collect(Collectors.joining(File.pathSeparator));
    Files.writeString(folder.resolve("unit.csv"), "area,x\nA3,0\n");
    List<String> command = Run.javaCommand(List.of(), "predict", "fit", "--new", "unit.csv");
    command.set(command.indexOf("-cp") + 1, classPath);
    Run.process(folder, command).refused("\"gamma\"", "CANVASS_PLUGINS");
    command.addAll(0, List.of("env", "CANVASS_PLUGINS=" + jar));
    assertThat(Run.process(folder, command).succeeded().out()).contains("A3,TRUE");
  }

  /** The reference draws a new area's effect and a rent at each draw, ten times over. */
  @Test
  void predictsANewUnit() throws IOException {
    Path units = Files.writeString(folder.resolve("new.csv"), "area,x,rent\nelsewhere,1,700\n");
    Csv predicted =
        Csv.parse(Run.canvass("predict", folder.resolve("fit"), "--new", units).succeeded().out())
            .get(0);
    double[][] draws =
        Stream.of("beta[rent,(Intercept)]", "beta[rent,x]", "Delta[rent,rent]", "shape[rent]")
            .map(name -> Moments.pool(fit.draws(name)))
            .toArray(double[][]::new);
    RandomGenerator random = new Random(2);
    List<GammaDistribution> mixture =
        IntStream.range(0, 10 * draws[0].length)
            .map(i -> i / 10)
            .mapToObj(
                d ->
                    new GammaDistribution(
                        null,
                        draws[3][d],
                        Math.exp(
                                draws[0][d]
                                    + draws[1][d]
                                    + Math.sqrt(draws[2][d]) * random.nextGaussian())
                            / draws[3][d]))
            .toList();
    assertMean(mixture, predicted.number("mean"), GammaDistribution::getNumericalMean);
    assertMean(mixture, 0.025, gamma -> gamma.cumulativeProbability(predicted.number("q2.5")));
    assertMean(mixture, 0.975, gamma -> gamma.cumulativeProbability(predicted.number("q97.5")));
    assertMean(mixture, Math.exp(predicted.number("log_density")), gamma -> gamma.density(700));
  }

  @Test
  void refusesAValueOutsideItsSupport() {
    Survey survey =
        Survey.of("rent ~ x + (1 | area)", sample.withCell("rent", 4, 0).data())
            .asWritten()
            .response("rent", Response.of(new GammaFamily()));
    assertThatThrownBy(survey::fit)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("5", "gamma", "strictly between 0");
  }

  private static void assertMean(
      List<GammaDistribution> mixture,
      double expected,
      ToDoubleFunction<GammaDistribution> function) {
    double[] values = mixture.stream().mapToDouble(function).toArray();
    Stochastic.assertNear(
        "mean", Moments.mean(values), expected, Moments.sd(values) / Math.sqrt(values.length));
  }
}
