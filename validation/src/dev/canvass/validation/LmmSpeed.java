package dev.canvass.validation;

import dev.canvass.diagnostics.Moments;
import dev.canvass.formula.Formula;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.table.FileFormat;
import dev.canvass.table.Table;
import dev.canvass.table.TableReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Fit time beside lme4, by REML, from data in memory to the estimates. Both are warmed up, and the
 * median is taken. Ours includes the variances' standard errors; lme4's check of derivatives is
 * off.
 */
public final class LmmSpeed {
  private static final int GROUPS = 10_000;
  private static final int SIZE = 100;

  private LmmSpeed() {}

  public static void main(String[] arguments) throws IOException {
    Path large =
        simulate(Files.createDirectories(Path.of("target", "lmm-speed")).resolve("large.csv"));
    String slopes = "y ~ x + (x | group)";
    System.out.println(
        "| Data | Canvass, s | Its thread's CPU, s | lme4, s | Its CPU, s | Ratio | Log likelihood"
            + " less lme4's |\n"
            + "|---|---|---|---|---|---|---|");
    race(
        "chem97",
        Needs.shared("multilevel/chem97.csv"),
        "score ~ gcsecnt + gender + (1 | lea) + (1 | school)",
        100,
        9);
    race("1,000,000 rows", large, slopes, 5, 3);
    System.out.println();
    SmallHeap.time("1,000,000 rows", "lmm", "--data", large, "--formula", slopes);
  }

  private static void race(String title, Path file, String formula, int warmUp, int runs) {
    Table table = TableReader.read(file, FileFormat.DETECTED, System.err::println);
    double[] wall = new double[runs];
    double[] cpu = new double[runs];
    double logLikelihood = Double.NaN;
    for (int run = -warmUp; run < runs; run++) {
      long start = System.nanoTime();
      long cpuStart = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      ModelFrame frame =
          new ModelFrame(
              Formula.parse(formula), ModelFrame.CONSTANT_VARIANCE, table, System.err::println);
      logLikelihood = MixedModel.fit(frame.design(), true, Optional.empty()).logLikelihood();
      cpu[Math.max(run, 0)] =
          (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuStart) / 1e9;
      wall[Math.max(run, 0)] = (System.nanoTime() - start) / 1e9;
    }
    Run peer =
        Run.process(
            Path.of("."),
            "Rscript",
            "validation/r/lmm-speed.R",
            file.toString(),
            formula,
            String.valueOf(runs));
    Csv lme4 = Csv.parse(peer.succeeded().out()).get(0);
    double ours = Moments.sorted(wall)[runs / 2];
    System.out.printf(
        "| %s | %.4f | %.4f | %.3f | %.3f | %.0f | %.1e |%n",
        title,
        ours,
        Moments.sorted(cpu)[runs / 2],
        lme4.number("wall"),
        lme4.number("cpu"),
        lme4.number("wall") / ours,
        logLikelihood - lme4.number("log_likelihood"));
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
