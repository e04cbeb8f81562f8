package dev.canvass.validation;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.support.Columns;
import dev.canvass.support.KnownCell;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a frame of large cells costs, and how far a cell that is drawn whole errs. */
public final class LargeCells {
  private static final int PAIRS = 5;
  private static final int FACTOR = 10_000;
  private static final int DRAWS = 200_000;
  private static final int SMALLEST = 1000;
  private static final int LARGEST = 2_000_000_000;
  private static final double HIGH_CORRELATION = 0.9;

  private LargeCells() {}

  /** The argument "time" or "error" runs that part alone. */
  public static void main(String[] arguments) throws IOException {
    if (!List.of(arguments).contains("error")) {
      printTimes();
    }
    if (!List.of(arguments).contains("time")) {
      printErrors();
      printChanges();
    }
  }

  private static void printTimes() throws IOException {
    Path original = Needs.shared("cases/gcse/model.toml");
    Path folder = ColdRun.scratch("large-cells");
    for (String name : List.of("model.toml", "sample.csv")) {
      Files.copy(
          original.resolveSibling(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
    }
    Columns frame = Columns.read(original.resolveSibling("frame.csv"));
    frame
        .with("pupils", row -> FACTOR * (long) frame.number("pupils", row))
        .write(folder.resolve("frame.csv"));
    List<double[]> pairs =
        Stream.generate(
                () ->
                    new double[] {
                      ColdRun.asWritten(List.of(), original).seconds(),
                      ColdRun.asWritten(List.of(), folder.resolve("model.toml")).seconds()
                    })
            .limit(PAIRS)
            .toList();
    double[] ratios = pairs.stream().mapToDouble(pair -> pair[1] / pair[0]).sorted().toArray();
    System.out.printf(
        "gcse: %.1f s. With %d times the pupils: %.1f s. Ratio: %.2f (%.2f to %.2f).%n%n",
        pairs.stream().mapToDouble(pair -> pair[0]).sorted().toArray()[PAIRS / 2],
        FACTOR,
        pairs.stream().mapToDouble(pair -> pair[1]).sorted().toArray()[PAIRS / 2],
        ratios[PAIRS / 2],
        ratios[0],
        ratios[PAIRS - 1]);
  }

  private static void printErrors() {
    System.out.println(
        "| Response | Correlation | 1,000 units: estimate | sd | Interval's ends"
            + " | 2,000,000,000 units: estimate | sd |");
    KnownCell.shapes()
        .forEach(
            (name, cell) ->
                System.out.printf(
                    "| %s | %s | %s | %s |%n",
                    name, cell.correlation(), againstUnits(cell), againstIntegrals(cell)));
  }

  /**
   * At the least size that is drawn whole, where the error is nearest its bound. A change's
   * variance for each unit does not depend on their number, so a few units give the truth.
   */
  private static void printChanges() {
    int few = 100;
    System.out.printf(
        "%n| Response, at a correlation of %s | Drawn whole from | sd of a change |%n",
        HIGH_CORRELATION);
    for (String name : List.of("censored", "log", "rounded")) {
      KnownCell cell =
          Objects.requireNonNull(KnownCell.shapes().get(name)).withCorrelation(HIGH_CORRELATION);
      int least =
          IntStream.iterate(SMALLEST, units -> 2 * units)
              .filter(cell::isDrawnWhole)
              .findFirst()
              .orElseThrow();
      Map<String, double[]> whole = cell.fill(least, DRAWS);
      Map<String, double[]> units = cell.fillByUnits(few, 2 * DRAWS);
      double error =
          cell.statistics().stream()
              .map(statistic -> statistic.label() + "[y,1 to 2]")
              .mapToDouble(
                  change ->
                      Moments.sd(Objects.requireNonNull(whole.get(change)))
                          / Moments.sd(Objects.requireNonNull(units.get(change))))
              .map(ratio -> Math.abs(ratio * Math.sqrt((double) least / few) - 1))
              .max()
              .orElseThrow();
      System.out.printf("| %s | %d | %.1f |%n", name, least, 100 * error);
    }
  }

  /** The largest errors among the statistics and their changes, in percent of the sd. */
  private static String againstUnits(KnownCell cell) {
    if (!cell.isDrawnWhole(SMALLEST)) {
      throw new IllegalStateException(
          cell + " is not drawn whole, so there is nothing to compare.");
    }
    Map<String, double[]> whole = cell.fill(SMALLEST, DRAWS);
    double inEstimate = 0;
    double inSd = 0;
    double inEnds = 0;
    for (Map.Entry<String, double[]> each : cell.fillByUnits(SMALLEST, DRAWS).entrySet()) {
      double[] units = Moments.sorted(each.getValue());
      double[] ours = Moments.sorted(Objects.requireNonNull(whole.get(each.getKey())));
      double sd = Moments.sd(units);
      inEstimate = Math.max(inEstimate, Math.abs(Moments.mean(ours) - Moments.mean(units)) / sd);
      inSd = Math.max(inSd, Math.abs(Moments.sd(ours) / sd - 1));
      for (double probability : new double[] {0.025, 0.975}) {
        inEnds = Math.max(inEnds, Math.abs(end(ours, probability) - end(units, probability)) / sd);
      }
    }
    return "%.1f | %.1f | %.1f".formatted(100 * inEstimate, 100 * inSd, 100 * inEnds);
  }

  /** The mean of the draws within half a percentile, since a count's quantile moves in jumps. */
  private static double end(double[] sorted, double probability) {
    int place = (int) (probability * DRAWS);
    return Moments.mean(Arrays.copyOfRange(sorted, place - DRAWS / 200, place + DRAWS / 200));
  }

  private static String againstIntegrals(KnownCell cell) {
    Map<String, double[]> whole = cell.fill(LARGEST, DRAWS);
    double inEstimate = 0;
    double inSd = 0;
    for (Indicator.Additive statistic : cell.statistics()) {
      KnownCell.UnitMoments exact = cell.exact(statistic);
      double[] ours = Objects.requireNonNull(whole.get(statistic.label() + "[y,1]"));
      double sd = Math.sqrt(exact.variance() / LARGEST);
      inEstimate = Math.max(inEstimate, Math.abs(Moments.mean(ours) - exact.mean()) / sd);
      inSd = Math.max(inSd, Math.abs(Moments.sd(ours) / sd - 1));
    }
    return "%.1f | %.1f".formatted(100 * inEstimate, 100 * inSd);
  }
}
