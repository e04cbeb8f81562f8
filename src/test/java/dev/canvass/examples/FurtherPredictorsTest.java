package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.FamilyCheck;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.gibbs.CheckResult;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A family with two predictors, before a normal response and over two occasions. */
final class FurtherPredictorsTest {
  private static final int AREAS = 25;
  private static final int UNITS = 2000;
  private static final String FORMULA = "cbind(price, size) ~ x + offset(w) + (1 | area)";

  @TempDir private static Path folder;

  private static Columns population;
  private static SurveyFit fit;

  @BeforeAll
  static void fitAndStore() {
    RandomGenerator random = new Random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int year = 1; year <= 2; year++) {
      double[] levels = random.doubles(AREAS, -20, 20).toArray();
      double[] logSds = random.doubles(AREAS, -0.4, 0.4).toArray();
      for (int id = 0; id < UNITS; id++) {
        double x = random.nextGaussian();
        double w = 3 * random.nextDouble();
        double sd = Math.exp(2 + 0.3 * year * x + logSds[id % AREAS]);
        double price = 500 + 10 * year * x + w + levels[id % AREAS] + sd * random.nextGaussian();
        rows.add(
            List.of(
                year * UNITS + id,
                year,
                "A" + id % AREAS,
                x,
                w,
                price,
                w - year * x + random.nextGaussian()));
      }
    }
    population = Columns.of(List.of("id", "year", "area", "x", "w", "price", "size"), rows);
    fit = survey().fit();
    fit.write(folder);
  }

  private static Survey survey() {
    return Survey.of(FORMULA, population.where(row -> row % UNITS < 400).data())
        .asWritten()
        .response("price", Response.of(new LocationScaleFamily()))
        .occasion("year")
        .unit("id")
        .population(Frame.census(population.only("id", "year", "area", "x", "w").data()))
        .estimate(Statistic.shareBelow(470).of("price"))
        .chains(2)
        .warmup(100)
        .draws(150)
        .thin(2);
  }

  @Test
  void passesTheJointDistributionCheck() {
    CheckResult result =
        FamilyCheck.jointDistribution(new LocationScaleFamily(), random -> new double[0], 4000, 1);
    assertThat(result.passed()).as("%s", result).isTrue();
  }

  @Test
  void eachPredictorHasItsOwnCoefficientsAndOnlyTheFirstHasTheOffset() {
    for (int year = 1; year <= 2; year++) {
      Map<String, Double> truths =
          Map.of(
              "price:%d,x",
              10.0 * year,
              "size:%d,x",
              -1.0 * year,
              "price_log_sd:%d,x",
              0.3 * year,
              "price_log_sd:%d,(Intercept)",
              2.0);
      for (Map.Entry<String, Double> truth : truths.entrySet()) {
        String name = "beta[" + truth.getKey().formatted(year) + "]";
        Summary summary = Summary.of(name, fit.draws(name));
        Stochastic.assertNear(name, summary.mean(), truth.getValue(), summary.sd());
        assertThat(summary.sd()).as(name).isLessThan(0.2 * Math.abs(truth.getValue()));
      }
    }
  }

  /** The lower tail rests on the spread. */
  @Test
  void fillsInWithBothPredictors() {
    List<Estimate> shares =
        fit.estimates().stream()
            .filter(each -> each.name().contains("470") && each.baseline().isEmpty())
            .toList();
    assertThat(shares).hasSize(2);
    for (Estimate share : shares) {
      long below =
          IntStream.range(0, population.rows())
              .filter(
                  row ->
                      population.text("year", row).equals(share.occasion())
                          && population.number("price", row) < 470)
              .count();
      Stochastic.assertNear(share.name(), share.estimate(), (double) below / UNITS, share.sd());
    }
  }

  @Test
  void leavesUniformDeletedProbabilities() {
    Stochastic.assertUniform(
        Csv.read(folder.resolve("residuals.csv")).stream()
            .filter(row -> row.text("response").equals("price"))
            .mapToDouble(row -> row.number("pit"))
            .toArray());
  }

  /** Within an area the sd rises by the factor exp(0.6) from x = 0 to x = 1, in the second year. */
  @Test
  void predictsWithBothPredictors() throws IOException {
    Path units =
        Files.writeString(
            folder.resolve("new.csv"), "year,area,x,w\n2,A1,0,0\n2,A1,1,0\n2,new,0,0\n");
    double[] sds =
        Csv.parse(Run.canvass("predict", folder, "--new", units).succeeded().out()).stream()
            .filter(row -> row.text("response").equals("price"))
            .mapToDouble(row -> row.number("sd"))
            .toArray();
    Summary slope = Summary.of("", fit.draws("beta[price_log_sd:2,x]"));
    Stochastic.assertNear("slope", Math.log(sds[1] / sds[0]), 0.6, slope.sd());
    assertThat(sds[2] * sds[2])
        .isGreaterThan(Summary.of("", fit.draws("Delta[price:2,price:2]")).mean());
  }

  /** Each year has two rare rows: two respondents to the price, and twenty to the binomial. */
  @Test
  void eachPredictorIsWithheldByItsOwnResponsesRespondents() {
    Columns sample =
        population
            .where(row -> row % UNITS < 100)
            .with("rare", row -> row % 100 % AREAS == 0 && row % 100 < 2 * AREAS ? 1 : 0)
            .with("trials", row -> 10)
            .with("sold", row -> 2 + row % 7);
    Path out = folder.resolve("rare");
    Survey.of("cbind(sold, price) ~ rare + (1 | area)", sample.data())
        .asWritten()
        .response("sold", Response.binomial().trials("trials"))
        .response("price", Response.of(new LocationScaleFamily()))
        .occasion("year")
        .chains(1)
        .warmup(10)
        .draws(20)
        .thin(1)
        .fit()
        .write(out);
    assertThat(Csv.read(out.resolve("parameters.csv")))
        .filteredOn(row -> !row.text("withheld").isEmpty())
        .extracting(row -> row.text("variable"))
        .containsExactly(
            "beta[price:1,rare]",
            "beta[price_log_sd:1,rare]",
            "beta[price:2,rare]",
            "beta[price_log_sd:2,rare]");
  }

  @Test
  void aWeightedFitIsRefusedByName() {
    assertThatThrownBy(() -> survey().weight("w").design(Design.of("area").weightedFit()).fit())
        .hasMessageContainingAll("weighted_fit", "location-scale");
  }
}
