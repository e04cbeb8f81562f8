package dev.canvass.validation;

import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tomlj.TomlTable;

/**
 * A population whose truth is known, and two-stage samples from it. Four fifths of the areas are
 * drawn, and units within them in proportion to the root of their sizes.
 */
final class AreaPopulation {
  private static final double SAMPLED_AREAS = 0.8;

  private final Columns units;
  private final String area;
  private final String response;
  private final String formula;
  private final Map<String, int[]> members = new TreeMap<>();
  private final Frame census;

  /** The poverty line, a little off 60% of the median so that no heap lies on it. */
  private final double line;

  private final Map<String, Map<String, Double>> truths = new HashMap<>();

  /** The units have an "id". */
  AreaPopulation(Columns units, String area, String response, String terms) {
    this.units = units;
    this.area = area;
    this.response = response;
    this.formula = "%s ~ %s + (1 | %s)".formatted(response, terms, area);
    IntStream.range(0, units.rows())
        .boxed()
        .collect(Collectors.groupingBy(row -> units.text(area, row)))
        .forEach((name, rows) -> members.put(name, rows.stream().mapToInt(row -> row).toArray()));
    this.census = Frame.census(units.with(response, row -> "").data());
    double[] y =
        IntStream.range(0, units.rows()).mapToDouble(row -> units.number(response, row)).toArray();
    this.line = 0.60006 * median(Arrays.stream(y).filter(value -> value > 0).sorted().toArray());
    truths.put("", statistics(y));
    members.forEach((name, rows) -> truths.put(name, statistics(Vectors.pick(y, rows))));
  }

  /** One of the real populations, by its table in studies.toml. */
  static AreaPopulation of(TomlTable study) {
    return new AreaPopulation(
        Columns.read(Needs.shared("populations/" + study.getString("file"))),
        study.getString("area"),
        study.getString("response"),
        study.getString("terms"));
  }

  /**
   * The model that a user would write first, on a sample of about some size, with the areas' means.
   */
  Survey means(int size, long seed) {
    return Survey.of(formula, sample(size, new Random(Simulation.random(seed).nextLong())).data())
        .unit("id")
        .weight("weight")
        .design(Design.of(area).fpc("areas", "units"))
        .population(census)
        .estimate(Statistic.mean().by(area))
        .leastRespondents(1)
        .seed(seed)
        .threads(1);
  }

  /** The same with a median, a share below the line, a poverty gap and a Gini coefficient too. */
  Survey indicators(int size, long seed) {
    Survey survey = means(size, seed);
    for (Statistic each :
        List.of(
            Statistic.quantile(0.5),
            Statistic.shareBelow(line),
            Statistic.povertyGap(line),
            Statistic.gini())) {
      survey.estimate(each.by(area));
    }
    return survey;
  }

  /** The population as each area's size and the means of some covariates. */
  Frame withMeansOf(String... covariates) {
    List<int[]> rows = List.copyOf(members.values());
    Columns areas =
        units
            .select(rows.stream().mapToInt(own -> own[0]).toArray())
            .only(area)
            .with("count", k -> rows.get(k).length);
    for (String name : covariates) {
      areas =
          areas.with(
              name,
              k ->
                  Arrays.stream(rows.get(k))
                      .mapToDouble(row -> units.number(name, row))
                      .average()
                      .orElseThrow());
    }
    return Frame.means(areas.data(), "count");
  }

  /**
   * Writes a sample, the census and a model file with the {@link #indicators}, and returns that
   * file.
   */
  Path write(Path folder, int size) throws IOException {
    Files.createDirectories(folder);
    sample(size, new Random(1)).write(folder.resolve("sample.csv"));
    units.with(response, row -> "").write(folder.resolve("census.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "%1$s"
        sample = "sample.csv"
        unit = "id"
        weight = "weight"
        [design]
        psu = "%2$s"
        fpc = ["areas", "units"]
        [population]
        file = "census.csv"
        [[estimate]]
        statistic = ["mean", "quantile", "share-below", "poverty-gap", "gini"]
        probability = 0.5
        threshold = %3$s
        by = "%2$s"
        """
            .formatted(formula, area, line));
  }

  /** One chain, which is long enough for an interval's ends. */
  static SurveyFit fitBriefly(Survey survey) {
    return survey.chains(1).warmup(200).draws(500).thin(1).fit();
  }

  /** It is NaN for the Gini coefficient of an area in which all values are 0. */
  double truth(Estimate estimate) {
    return truths.get(estimate.domain()).get(estimate.statistic());
  }

  private Columns sample(int size, Random random) {
    List<String> names = new ArrayList<>(members.keySet());
    Collections.shuffle(names, random);
    List<String> chosen = names.subList(0, (int) Math.round(SAMPLED_AREAS * names.size()));
    double perRoot =
        Math.min(size, units.rows() / 5.0)
            / chosen.stream().mapToDouble(name -> Math.sqrt(members.get(name).length)).sum();
    Map<String, Integer> drawn = new HashMap<>();
    IntStream.Builder rows = IntStream.builder();
    for (String name : chosen) {
      List<Integer> own = new ArrayList<>(Arrays.stream(members.get(name)).boxed().toList());
      Collections.shuffle(own, random);
      drawn.put(
          name,
          (int) Math.min(Math.max(3, Math.round(perRoot * Math.sqrt(own.size()))), own.size() / 2));
      own.subList(0, drawn.get(name)).forEach(rows::add);
    }
    Columns sample = units.select(rows.build().sorted().toArray());
    IntUnaryOperator listed = row -> members.get(sample.text(area, row)).length;
    return sample
        .with("areas", row -> names.size())
        .with("units", listed::applyAsInt)
        .with(
            "weight",
            row ->
                (double) listed.applyAsInt(row)
                    / drawn.get(sample.text(area, row))
                    * names.size()
                    / chosen.size());
  }

  private Map<String, Double> statistics(double[] values) {
    double[] y = Moments.sorted(values);
    int n = y.length;
    double total = Arrays.stream(y).sum();
    return Map.of(
        "mean", total / n,
        "quantile", median(y),
        "share-below", Arrays.stream(y).filter(value -> value < line).count() / (double) n,
        "poverty-gap", Arrays.stream(y).map(value -> Math.max(1 - value / line, 0)).sum() / n,
        "gini", IntStream.range(0, n).mapToDouble(i -> (2 * i + 1 - n) * y[i]).sum() / (n * total));
  }

  private static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
