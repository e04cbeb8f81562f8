package dev.canvass.validation;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.formula.Formula;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * REML fits beside lme4's, on each reference data set and a large simulated one: the whole command,
 * and a warm fit from data in memory to the estimates. Ours includes the variances' standard
 * errors; lme4's check of derivatives is off.
 */
public final class LmmSpeed {
  private static final int GROUPS = 10_000;
  private static final int SIZE = 100;

  private static final String SCRIPT = "validation/r/lmm-speed.R";
  private static final Map<String, String> FORMULAS =
      new TreeMap<>(
          Map.of(
              "chem97", "score ~ gcsecnt + gender + (1 | lea) + (1 | school)",
              "dyestuff2", "Yield ~ 1 + (1 | Batch)",
              "exam", "normexam ~ standLRT * sex + schavg + (standLRT | school)",
              "few-groups", "y ~ x + (x | group)",
              "scotssec", "attain ~ verbal * sex + (1 | primary) + (1 | second)",
              "sleepstudy", "Reaction ~ Days + (Days | Subject)"));

  /** lme4's seconds over ours. */
  private record Gain(double command, double warm) {}

  private LmmSpeed() {}

  public static void main(String[] arguments) throws IOException {
    Path large =
        simulate(Files.createDirectories(Path.of("target", "lmm-speed")).resolve("large.csv"));
    System.out.println(
        "| Data | Whole command, s | With Rscript and lme4 | Warm fit, ms | lme4's | Log likelihood"
            + " less lme4's |");
    List<Gain> gains = new ArrayList<>();
    FORMULAS.forEach(
        (name, formula) ->
            gains.add(race(name, Needs.shared("multilevel/" + name + ".csv"), formula, 100, 9)));
    gains.add(race("1,000,000 rows", large, "y ~ x + (x | group)", 5, 1));
    System.out.printf(
        "Times as fast: %s as a command, and %s warm%n",
        Ratios.of(gains, Gain::command), Ratios.of(gains, Gain::warm));
  }

  private static double seconds(String... command) {
    long start = System.nanoTime();
    ColdRun.output(List.of(command));
    return (System.nanoTime() - start) / 1e9;
  }

  private static Gain race(String title, Path file, String formula, int warmUp, int runs) {
    // The launcher builds on its first call, which is not to be timed.
    seconds("bin/canvass", "--version");
    double command = seconds("bin/canvass", "lmm", "--data", file.toString(), "--formula", formula);
    double script = seconds("Rscript", SCRIPT, file.toString(), formula, "0");
    Table table = TableReader.read(file, FileFormat.DETECTED, System.err::println);
    double[] wall = new double[runs];
    double logLikelihood = Double.NaN;
    for (int run = -warmUp; run < runs; run++) {
      long start = System.nanoTime();
      ModelFrame frame =
          new ModelFrame(
              Formula.parse(formula), ModelFrame.CONSTANT_VARIANCE, table, System.err::println);
      logLikelihood = MixedModel.fit(frame.design(), true, Optional.empty()).logLikelihood();
      wall[Math.max(run, 0)] = (System.nanoTime() - start) / 1e9;
    }
    Run peer =
        Run.process(
            Path.of("."), "Rscript", SCRIPT, file.toString(), formula, String.valueOf(runs));
    Csv lme4 = Csv.parse(peer.succeeded().out()).get(0);
    double ours = Moments.sorted(wall)[runs / 2];
    System.out.printf(
        "| %s | %.2f | %.2f | %s | %s | %.1e |%n",
        title,
        command,
        script,
        Ratios.text(1000 * ours),
        Ratios.text(1000 * lme4.number("wall")),
        logLikelihood - lme4.number("log_likelihood"));
    return new Gain(script / command, lme4.number("wall") / ours);
  }

  private static Path simulate(Path file) throws IOException {
    RandomGenerator random = Simulation.random(1);
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("y,x,group\n");
      for (int group = 0; group < GROUPS; group++) {
        double intercept = random.nextGaussian();
        double slope = 0.15 * intercept + 0.5 * random.nextGaussian();
        for (int i = 0; i < SIZE; i++) {
          double x = random.nextGaussian();
          out.write(
              (1 + intercept + (2 + slope) * x + random.nextGaussian())
                  + ","
                  + x
                  + ","
                  + group
                  + "\n");
        }
      }
    }
    return file;
  }
}
