package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Multilevel;
import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.Predictions.Rule;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** Afshartous and de Leeuw's Tables 2 and 3, with a residual sd of 0.5 and ML fits. */
public final class PredictiveDensities {
  private static final int RUNS = 400;
  private static final double TAU = 0.125;
  private static final double TAU_01 = 0.03;
  private static final double RESIDUAL_SD = 0.5;

  /** The paper's figures are for the multilevel, prior and OLS rules. */
  private record Setting(int groups, int size, String coverage, String error) {}

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(25, 10, ".949, .946, .984", ".296, .491, .306"),
          new Setting(25, 25, ".961, .951, .973", ".259, .469, .261"),
          new Setting(25, 50, ".952, .950, .952", ".276, .489, .277"),
          new Setting(50, 10, ".956, .952, .989", ".296, .482, .313"),
          new Setting(50, 25, ".956, .953, .960", ".264, .479, .267"),
          new Setting(50, 50, ".951, .951, .955", ".256, .484, .257"),
          new Setting(100, 10, ".960, .948, .987", ".301, .505, .319"),
          new Setting(100, 25, ".953, .953, .966", ".277, .507, .279"),
          new Setting(100, 50, ".956, .947, .959", ".268, .506, .268"));

  private PredictiveDensities() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| J | n | Coverage | Largest error | Table 2 | Mean squared error | Largest error | Table"
            + " 3 |\n"
            + "|---|---|---|---|---|---|---|---|");
    for (Setting setting : SETTINGS) {
      RandomGenerator random = Simulation.random(SETTINGS.indexOf(setting));
      Averages covered = new Averages();
      Averages errors = new Averages();
      for (int run = 0; run < RUNS; run++) {
        Columns all = draw(setting, random);
        int period = setting.size() + 1;
        MultilevelFit fit =
            Multilevel.of("y ~ x * w + (x | group)", all.where(row -> row % period > 0).data())
                .method(Multilevel.Method.ML)
                .fit();
        Data future = all.where(row -> row % period == 0).data();
        for (Rule rule : Rule.values()) {
          List<Predictions.Row> rows = fit.predict(future, rule, 0.95).rows();
          covered.add(
              rule.name(),
              mean(
                  rows,
                  row -> row.lower() < row.observed() && row.observed() < row.upper() ? 1 : 0));
          errors.add(rule.name(), mean(rows, row -> Math.pow(row.observed() - row.location(), 2)));
        }
      }
      System.out.printf(
          "| %d | %d | %s | %s | %s | %s |%n",
          setting.groups(),
          setting.size(),
          cells(covered),
          setting.coverage(),
          cells(errors),
          setting.error());
    }
  }

  private static double mean(List<Predictions.Row> rows, ToDoubleFunction<Predictions.Row> value) {
    return rows.stream().mapToDouble(value).average().orElseThrow();
  }

  private static String cells(Averages averages) {
    List<String> rules = Arrays.stream(Rule.values()).map(Rule::name).toList();
    String means =
        rules.stream()
            .map(rule -> "%.3f".formatted(averages.mean(rule)))
            .collect(Collectors.joining(", "));
    return "%s | %.3f"
        .formatted(means, rules.stream().mapToDouble(averages::error).max().orElseThrow())
        .replace("0.", ".");
  }

  /** Each group's first row is its future observation. */
  private static Columns draw(Setting setting, RandomGenerator random) {
    List<List<Object>> rows = new ArrayList<>();
    for (int group = 0; group < setting.groups(); group++) {
      double w = random.nextGaussian();
      double intercept = Math.sqrt(TAU) * random.nextGaussian();
      double slope =
          intercept * TAU_01 / TAU + Math.sqrt(TAU - TAU_01 * TAU_01 / TAU) * random.nextGaussian();
      for (int i = 0; i <= setting.size(); i++) {
        double x = random.nextGaussian();
        rows.add(
            List.of(
                group,
                w,
                x,
                1 + w + intercept + (1 + w + slope) * x + RESIDUAL_SD * random.nextGaussian()));
      }
    }
    return Columns.of(List.of("group", "w", "x", "y"), rows);
  }
}
