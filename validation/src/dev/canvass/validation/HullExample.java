package dev.canvass.validation;

import dev.canvass.Extrapolation;
import dev.canvass.Extrapolation.SetEstimate;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * The PURE paper's example of the hull: 200 training rows, and sets of 30 whose first covariate has
 * mean 40 or 70 in place of 30. The paper has no groups there; ours are 20 with no effect.
 */
public final class HullExample {
  public static final int SET_SIZE = 30;
  private static final int RUNS = 100;
  private static final double[] COEFFICIENTS = {0.5, 0.4, 0.3, 0.2, 0.1};

  private HullExample() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Hull | Set | Share of runs inside | Rows outside, of 30 |\n|---|---|---|---|");
    for (boolean spline : new boolean[] {false, true}) {
      RandomGenerator random = Simulation.random(1);
      Averages averages = new Averages();
      for (int run = 0; run < RUNS; run++) {
        for (SetEstimate set : farAndNear(spline, random)) {
          averages.add(set.set(), set.insideHull());
          averages.add(set.set() + " rows", set.rowsOutside());
        }
      }
      for (String set : List.of("near", "far")) {
        System.out.printf(
            "| %s | %s | %.2f | %s |%n",
            spline ? "spline" : "linear", set, averages.mean(set), averages.text(set + " rows", 1));
      }
    }
  }

  public static List<SetEstimate> farAndNear(boolean spline, RandomGenerator random) {
    Columns training = draw(200, row -> 30, random).with("group", row -> row % 20);
    Columns sets =
        draw(2 * SET_SIZE, row -> row < SET_SIZE ? 40 : 70, random)
            .with("set", row -> row < SET_SIZE ? "near" : "far");
    return Extrapolation.of(TwoPopulations.FORMULA, training.data())
        .method(Extrapolation.Method.CMMP)
        .splineHull(spline)
        .predict(sets.data(), "set")
        .sets();
  }

  private static Columns draw(int count, IntToDoubleFunction firstMean, RandomGenerator random) {
    List<List<Double>> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      double[] x =
          TwoPopulations.covariates(
              new double[] {firstMean.applyAsDouble(row), 150, 105, 0, 0}, random);
      double y = Vectors.dot(COEFFICIENTS, x, x.length) + random.nextGaussian();
      rows.add(DoubleStream.concat(Arrays.stream(x), DoubleStream.of(y)).boxed().toList());
    }
    return Columns.of(List.of("x1", "x2", "x3", "x4", "x5", "y"), rows);
  }
}
