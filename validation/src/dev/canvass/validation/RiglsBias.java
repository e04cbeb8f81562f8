package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.random.RandomGenerator;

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
        "| Groups | Truth | IGLS | IGLS in theory | RIGLS | Singular RIGLS fits |\n"
            + "|---|---|---|---|---|---|");
    for (int groups : new int[] {6, 12, 30}) {
      RandomGenerator random = Simulation.random(groups);
      Averages averages = new Averages();
      for (int run = 0; run < RUNS; run++) {
        Data data =
            new VaryingCoefficients(groups, SIZE, 1, Math.sqrt(GROUP_VARIANCE), 0)
                .draw(random)
                .with("w", row -> row / SIZE)
                .data();
        for (Method method : List.of(Method.ML, Method.REML)) {
          MultilevelFit fit = Multilevel.of("y ~ w + (1 | group)", data).method(method).fit();
          averages.add(method.name(), fit.randomTerms().get(0).covariance()[0][0]);
          averages.add(method + " singular", fit.singular());
        }
      }
      // The two fixed effects are constant in groups, so they take two of the groups' degrees of
      // freedom.
      double theory = GROUP_VARIANCE - 2 * (GROUP_VARIANCE + 1.0 / SIZE) / groups;
      System.out.printf(
          "| %d | %.0f | %s | %.3f | %s | %.4f |%n",
          groups,
          GROUP_VARIANCE,
          averages.text("ML", 3),
          theory,
          averages.text("REML", 3),
          averages.mean("REML singular"));
    }
  }
}
