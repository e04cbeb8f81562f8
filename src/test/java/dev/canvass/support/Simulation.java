package dev.canvass.support;

import dev.canvass.Frame;
import dev.canvass.Survey;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Roles;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.RandomStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small population and a rotating two-stage sample of it. Its columns are id, cluster, occasion,
 * x, group (which cuts across clusters) and the responses y1, y2 and so on. With more terms it also
 * has region (pairs of clusters), rater (crossed with both) and size (constant in a cluster).
 */
public final class Simulation {
  /** The survey's shape. */
  public static final class Design {
    public int responses = 2;
    public int occasions = 2;
    public int clusters = 60;
    public int sampledClusters = 30;
    public int units = 12;
    public int sampledUnits = 4;
    public String fixed = "1";
    public String random = "1";

    /** What the formula has after the clusters' term, such as {@code + (1 | region)}. */
    public String more = "";

    public String spread = "~ 1";
    public boolean perOccasion = true;
    public boolean panel;
    public boolean missing;

    /** The settings of the responses that are not plainly normal. Trials may be the column n. */
    public Map<String, ResponseSettings> settings = Map.of();
  }

  public final Design design = new Design();
  public final Roles roles;
  public final Columns census;

  /** The whole population as the model sees it, with no responses. */
  public final Sample structure;

  /** The census's rows that are sampled. */
  public final int[] sampled;

  public Simulation(Consumer<Design> shape) {
    shape.accept(design);
    RandomGenerator random = random(0);
    List<List<Object>> rows = new ArrayList<>();
    IntStream.Builder chosen = IntStream.builder();
    for (int k = 0; k < design.clusters; k++) {
      for (int i = 0; i < design.units + k % 3; i++) {
        for (int j = 0; j < design.occasions; j++) {
          if (isSampled(k, i, j)) {
            chosen.add(rows.size());
          }
          // The last cluster is founded after the first occasion.
          if (k < design.clusters - 1
              || j > 0
              || design.occasions == 1
              || design.clusters == design.sampledClusters) {
            rows.add(
                List.of(
                    "u" + k + "_" + i + (design.panel ? "" : "_" + j),
                    k,
                    j + 1,
                    Math.round(100 * random.nextGaussian()) / 100.0,
                    (i + k) % 2 == 0 ? "a" : "b",
                    "r" + k / 2,
                    i < design.sampledUnits + 1 ? (i + 2 * k) % 5 : i % 7,
                    k % 3 - 0.5));
          }
        }
      }
    }
    Columns all =
        Columns.of(
            List.of("id", "cluster", "occasion", "x", "group", "region", "rater", "size"), rows);
    census =
        design.more.isEmpty() && !design.spread.matches(".*(region|rater|size).*")
            ? all.only("id", "cluster", "occasion", "x", "group")
            : all;
    sampled = chosen.build().toArray();
    roles =
        new Roles(
            Formula.parse(formula()),
            "occasion",
            List.of(),
            "id",
            design.panel,
            design.perOccasion,
            SpreadFormula.parse(design.spread));
    structure =
        SampleTable.of(
                population(new double[design.responses][census.rows()]).table(),
                roles,
                design.settings,
                warning -> {})
            .sample();
  }

  public static RandomGenerator random(long seed) {
    return new RandomStream(seed, RandomStream.Purpose.SIMULATION, 0);
  }

  public String formula() {
    return IntStream.rangeClosed(1, design.responses)
            .mapToObj(r -> "y" + r)
            .collect(Collectors.joining(", ", "cbind(", ")"))
        + " ~ %s + (%s | cluster) %s"
            .formatted(design.fixed, design.random, design.more)
            .stripTrailing();
  }

  /** Typical parameters' latent values, or counts, for the whole population. */
  public double[][] values(long seed) {
    RandomGenerator random = random(seed);
    return Truth.typical(structure, random).latent(structure, random);
  }

  public static double[][] map(double[][] values, DoubleUnaryOperator function) {
    return Arrays.stream(values)
        .map(column -> Arrays.stream(column).map(function).toArray())
        .toArray(double[][]::new);
  }

  public Columns population(double[][] y) {
    Columns all = withTrials(census);
    for (int r = 0; r < y.length; r++) {
      double[] column = y[r];
      all = all.with("y" + (r + 1), row -> column[row]);
    }
    return all;
  }

  /** With missing items, two rows in five lack one response. */
  public Columns sample(double[][] y) {
    Columns sample = withTrials(census).select(sampled);
    for (int r = 0; r < y.length; r++) {
      int response = r;
      sample =
          sample.with(
              "y" + (r + 1),
              i -> design.missing && i % 5 == response ? Double.NaN : y[response][sampled[i]]);
    }
    return sample;
  }

  /** The survey of a sample, with the linked census as its population. */
  public Survey survey(Columns sample) {
    return Survey.of(formula(), sample.data())
        .asWritten()
        .occasion("occasion")
        .unit("id")
        .panel(design.panel)
        .perOccasion(design.perOccasion)
        .spread(design.spread)
        .population(Frame.census(census.data()));
  }

  /** Writes sample.csv, frame.csv and model.toml, which ends inside [population]. */
  public Path write(Path folder, Columns sample, String moreOfModel) throws IOException {
    sample.write(folder.resolve("sample.csv"));
    census.write(folder.resolve("frame.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "%s"
        sample = "sample.csv"
        model = "as-written"
        occasion = "occasion"
        unit = "id"
        panel = %s%s
        [population]
        file = "frame.csv"
        %s
        """
            .formatted(
                formula(),
                design.panel,
                (design.perOccasion ? "" : "\nper_occasion = false")
                    + (roles.spread().isConstant()
                        ? ""
                        : "\nspread.formula = \"" + design.spread + '"'),
                moreOfModel));
  }

  private Columns withTrials(Columns units) {
    return design.settings.values().stream()
            .anyMatch(each -> each.familyOptions() != null && each.familyOptions().trials() != null)
        ? units.with("n", row -> 1 + 3 * (row % 3))
        : units;
  }

  private boolean isSampled(int cluster, int unit, int occasion) {
    boolean clusterRests = design.occasions > 1 && cluster % 5 == occasion;
    boolean unitRests = design.panel && unit % 4 == occasion + 1;
    return cluster < design.sampledClusters
        && unit < design.sampledUnits + cluster % 2
        && !clusterRests
        && !unitRests;
  }
}
