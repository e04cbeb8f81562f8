package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Extrapolation;
import dev.canvass.Extrapolation.Method;
import dev.canvass.Extrapolation.SetEstimate;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The mean squared prediction error of each method in the PURE paper's cases. */
public final class PureCases {
  private static final int RUNS = 200;
  private static final int GATE_RUNS = 40;
  private static final int SETS = 20;
  private static final int[] SIZES = {1, 5, 20};
  private static final List<Method> METHODS =
      List.of(Method.REGRESSION, Method.CMMP, Method.REGROUPED, Method.PURE);

  private PureCases() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Case | Rows a set | Regression | CMMP | Regrouped | PURE | Own mean | PURE warned | Bad"
            + " misses warned |\n"
            + "|---|---|---|---|---|---|---|---|---|");
    for (TwoPopulations.Case scenario : TwoPopulations.CASES) {
      RandomGenerator random = Simulation.random(TwoPopulations.CASES.indexOf(scenario));
      Averages averages = new Averages();
      for (int run = 0; run < RUNS; run++) {
        simulate(new TwoPopulations(scenario, 30, random), averages);
      }
      for (int size : SIZES) {
        System.out.printf(
            "| %s | %d | %s | %.2f | %.2f |%n",
            size == SIZES[0] ? scenario.name() : "",
            size,
            Stream.concat(METHODS.stream().map(Method::name), Stream.of("mean"))
                .map(name -> averages.text(name + size, averages.mean(name + size) < 10 ? 2 : 0))
                .collect(Collectors.joining(" | ")),
            averages.mean("warned" + size),
            averages.mean("caught" + size));
      }
    }
    compareGates();
  }

  /**
   * In Case 1, what the hull alone would send down PURE's path, and the error that would result.
   */
  private static void compareGates() {
    System.out.println();
    System.out.println(
        "| Hull | Outside it | Outside it or a range | Error by the hull alone | With the ranges |"
            + " On the path pure |\n"
            + "|---|---|---|---|---|---|");
    for (boolean spline : new boolean[] {false, true}) {
      RandomGenerator random = Simulation.random(0);
      Averages averages = new Averages();
      for (int run = 0; run < GATE_RUNS; run++) {
        TwoPopulations world = new TwoPopulations(TwoPopulations.CASES.get(0), 30, random);
        Extrapolation model = Extrapolation.of(TwoPopulations.FORMULA, world.training(10).data());
        Columns sets = world.sets(1, IntStream.range(0, SETS).map(set -> 5).toArray());
        List<SetEstimate> cmmp = model.method(Method.CMMP).predict(sets.data(), "set").sets();
        List<SetEstimate> pure =
            model.method(Method.PURE).splineHull(spline).predict(sets.data(), "set").sets();
        List<SetEstimate> byHull =
            IntStream.range(0, SETS)
                .mapToObj(i -> pure.get(i).insideHull() ? cmmp.get(i) : pure.get(i))
                .toList();
        pure.forEach(set -> averages.add("hull", !set.insideHull()));
        pure.forEach(set -> averages.add("either", set.path() != Method.CMMP));
        averages.add("alone", meanSquaredError(byHull, SetEstimate::estimate, truths(sets)));
        List<SetEstimate> taken = pure.stream().filter(set -> set.path() == Method.PURE).toList();
        averages.add("taken", meanSquaredError(taken, SetEstimate::estimate, truths(sets)));
        averages.add("both", meanSquaredError(pure, SetEstimate::estimate, truths(sets)));
      }
      System.out.printf(
          "| %s | %.2f | %.2f | %s | %s | %s |%n",
          spline ? "spline" : "linear",
          averages.mean("hull"),
          averages.mean("either"),
          averages.text("alone", 1),
          averages.text("both", 1),
          averages.text("taken", 1));
    }
  }

  private static Map<String, Double> truths(Columns sets) {
    Map<String, Double> truths = new HashMap<>();
    for (int row = 0; row < sets.rows(); row++) {
      truths.put(sets.text("set", row), sets.number("truth", row));
    }
    return truths;
  }

  /** Sets of one run share a training set, so each run adds one mean squared error. */
  private static void simulate(TwoPopulations world, Averages averages) {
    Data training = world.training(10).data();
    Columns sets =
        world.sets(
            1, IntStream.range(0, SETS * SIZES.length).map(set -> SIZES[set / SETS]).toArray());
    Map<String, Double> truths = truths(sets);
    Data fresh = sets.data();
    for (Method method : METHODS) {
      List<SetEstimate> all =
          Extrapolation.of(TwoPopulations.FORMULA, training)
              .method(method)
              .predict(fresh, "set")
              .sets();
      for (int size : SIZES) {
        List<SetEstimate> chosen = all.stream().filter(set -> set.responses() == size).toList();
        averages.add(method.name() + size, meanSquaredError(chosen, SetEstimate::estimate, truths));
        if (method == Method.PURE) {
          averages.add("mean" + size, meanSquaredError(chosen, SetEstimate::newMean, truths));
          for (SetEstimate set : chosen) {

            averages.add("warned" + size, set.farFromMean());
            if (Math.abs(set.estimate() - truths.get(set.set())) > 4 / Math.sqrt(size)) {
              averages.add("caught" + size, set.farFromMean());
            }
          }
        }
      }
    }
  }

  private static double meanSquaredError(
      List<SetEstimate> sets, ToDoubleFunction<SetEstimate> estimate, Map<String, Double> truths) {
    return sets.stream()
        .mapToDouble(set -> Math.pow(estimate.applyAsDouble(set) - truths.get(set.set()), 2))
        .average()
        .orElseThrow();
  }
}
