package dev.canvass.validation;

import dev.canvass.Data;
import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.MultilevelFit.Coefficient;
import dev.canvass.multilevel.StudentT;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chung et al.'s shares of singular fits and coverage of fixed effects, beside the paper's. */
public final class SingularFits {
  private static final int RUNS = 1000;
  private static final List<Method> METHODS = List.of(Method.ML, Method.REML, Method.BAYES_MODAL);

  private record Setting(VaryingCoefficients design, String paper) {}

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(new VaryingCoefficients(5, 10, 2, 0.25, 0), "ML 0.87"),
          new Setting(new VaryingCoefficients(5, 10, 2, 0.5, 0), "ML 0.72 to 0.87"),
          new Setting(new VaryingCoefficients(5, 10, 2, 1, 0), "ML 0.72"),
          new Setting(new VaryingCoefficients(10, 10, 2, 0.25, 0), "ML over 0.40"),
          new Setting(new VaryingCoefficients(10, 10, 2, 1, 0), "ML over 0.40"),
          new Setting(new VaryingCoefficients(5, 10, 3, 1, 0), "rises with d"),
          new Setting(new VaryingCoefficients(10, 10, 3, 1, 0), "rises with d"),
          new Setting(new VaryingCoefficients(5, 30, 2, 0.5, 0), "ML 0.21, REML 0.17"),
          new Setting(new VaryingCoefficients(5, 30, 2, 0.5, 0.225), "rises with rho"),
          new Setting(new VaryingCoefficients(5, 30, 2, 0.5, 0.45), "rises with rho"),
          new Setting(new VaryingCoefficients(5, 30, 2, 0.5, 0.675), "rises with rho"),
          new Setting(new VaryingCoefficients(5, 30, 2, 0.5, 0.9), "rises with rho"));

  private SingularFits() {}

  public static void main(String[] arguments) {
    Averages overall = new Averages();
    System.out.println(
        "| J | n | d | sd | rho | ML | REML | Bayes modal | Paper |\n"
            + "|---|---|---|---|---|---|---|---|---|");
    for (Setting setting : SETTINGS) {
      VaryingCoefficients design = setting.design();
      Averages singular = simulate(design, Simulation.random(SETTINGS.indexOf(setting)), overall);
      System.out.printf(
          "| %d | %d | %d | %s | %s | %s | %s |%n",
          design.groups(),
          design.size(),
          design.dimension(),
          design.sd(),
          design.correlation(),
          METHODS.stream().map(m -> singular.text(m.name(), 3)).collect(Collectors.joining(" | ")),
          setting.paper());
    }
    System.out.println(
        "\n"
            + "| Method | Normal: intercept | slope | t(4): intercept | slope | Paper |\n"
            + "|---|---|---|---|---|---|");
    List<String> paper = List.of("0.935, 0.937", "as Bayes modal", "0.940, 0.943");
    for (Method method : METHODS) {
      System.out.printf(
          "| %s | %s | %s |%n",
          method,
          Stream.of("z(Intercept)", "zx1", "t(Intercept)", "tx1")
              .map(name -> overall.text(method + name, 3))
              .collect(Collectors.joining(" | ")),
          paper.get(METHODS.indexOf(method)));
    }
    System.out.printf("%nShare of fits that converged: %.5f%n", overall.mean("converged"));
  }

  private static Averages simulate(
      VaryingCoefficients design, RandomGenerator random, Averages overall) {
    Averages singular = new Averages();
    double student = StudentT.criticalValue(design.groups() - 1, 0.95);
    for (int run = 0; run < RUNS; run++) {
      Data data = design.draw(random).data();
      for (Method method : METHODS) {
        MultilevelFit fit = Multilevel.of(design.formula(), data).method(method).fit();
        singular.add(method.name(), fit.singular());
        overall.add("converged", fit.converged());
        for (Coefficient each : design.size() == 30 ? fit.fixedEffects() : List.<Coefficient>of()) {
          double t = Math.abs(each.estimate()) / each.standardError();
          overall.add(method + "z" + each.name(), t < Normal.quantile(0.975));
          overall.add(method + "t" + each.name(), t < student);
        }
      }
    }
    return singular;
  }
}
