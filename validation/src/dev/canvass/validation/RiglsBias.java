package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The means of IGLS's and RIGLS's variance estimates. Goldstein gives no table, but in a balanced
 * design his equation (1) fixes them, as long as no estimate is on the boundary.
 */
public final class RiglsBias {
  private static final int RUNS = 5000;
  private static final int SIZE = 10;
  private static final double GROUP_VARIANCE = 4;

  private RiglsBias() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Groups | Truth | IGLS | IGLS in theory | RIGLS | Analysis of variance |\n"
            + "|---|---|---|---|---|---|");
    for (int groups : new int[] {6, 12, 30}) {
      RandomGenerator random = Simulation.random(groups);
      Averages averages = new Averages();
      for (int run = 0; run < RUNS; run++) {
        Columns drawn =
            new VaryingCoefficients(groups, SIZE, 1, Math.sqrt(GROUP_VARIANCE), 0).draw(random);
        averages.add("exact", unbiasedEstimate(drawn, groups));
        Data data = drawn.with("w", row -> row / SIZE).data();
        for (Method method : List.of(Method.ML, Method.REML)) {
          MultilevelFit fit = Multilevel.of("y ~ w + (1 | group)", data).method(method).fit();
          averages.add(method.name(), fit.randomTerms().get(0).covariance()[0][0]);
        }
      }
      // The two fixed effects are constant in groups, so they take two of the groups' degrees of
      // freedom.
      double theory = GROUP_VARIANCE - 2 * (GROUP_VARIANCE + 1.0 / SIZE) / groups;
      System.out.printf(
          "| %d | %.0f | %s | %.3f | %s | %.3f |%n",
          groups,
          GROUP_VARIANCE,
          averages.text("ML", 3),
          theory,
          averages.text("REML", 3),
          averages.mean("exact"));
    }
  }

  /** The analysis of variance's estimate, which shows how far these samples stray by chance. */
  private static double unbiasedEstimate(Columns data, int groups) {
    SimpleRegression between = new SimpleRegression();
    double within = 0;
    for (int group = 0; group < groups; group++) {
      double[] y =
          IntStream.range(group * SIZE, (group + 1) * SIZE)
              .mapToDouble(row -> data.number("y", row))
              .toArray();
      between.addData(group, StatUtils.mean(y));
      within += StatUtils.variance(y) / groups;
    }
    return between.getMeanSquareError() - within / SIZE;
  }
}
