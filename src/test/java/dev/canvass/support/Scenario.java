package dev.canvass.support;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A population of areas in regions, a random two-stage sample of it, and a model that is true of it
 * until a fault is planted. Units have a normal x, a skewed z and one of three kinds.
 */
public final class Scenario {
  /** One unit on one occasion. */
  public final class Unit {
    public final int id;
    public final int area;
    public final int occasion;
    public final double x;
    public final double z;
    public final int kind;

    private Unit(int id, int area, int occasion) {
      this.id = id;
      this.area = area;
      this.occasion = occasion;
      this.x = Math.round(1000 * (normal("x", id) + 0.4 * normal("x of area", area))) / 1000.0;
      this.z = Math.round(1000 * Math.exp(0.7 * normal("z", id))) / 1000.0;
      this.kind = normal("kind", id) < 0 ? 0 : normal("kind", id) < 1 ? 1 : 2;
    }

    public int region() {
      return area % regions;
    }

    /** What it describes on a log or logit scale. */
    public double eta() {
      return mean() - 10 - 0.3 * z;
    }

    /** What the default formula describes. */
    public double mean() {
      return 10 + 0.7 * x + 0.4 * z + 0.3 * kind + areaSd * normal("area", area);
    }

    /** A standard normal value that belongs to a name and a level. */
    public double normal(String name, int level) {
      return normals
          .computeIfAbsent(name, key -> new HashMap<>())
          .computeIfAbsent(level, key -> random.nextGaussian());
    }

    /** Of some of its area's normal values. Its inverse square is a spread's variance factor. */
    public double rootMeanSquare(String name, int count) {
      return Math.sqrt(
          IntStream.range(0, count).mapToDouble(i -> Math.pow(normal(name + i, area), 2)).sum()
              / count);
    }

    public double error() {
      return random.nextGaussian();
    }

    /** A count about this eta. A negative binomial one has the dispersion 0.7. */
    public double count(Family family, double trials, double eta) {
      return family.draw(Given.of(trials, eta, 0.7), random);
    }

    public double uniform() {
      return random.nextDouble();
    }

    /** The units of its area. */
    public int areaSize() {
      return sizes[area];
    }
  }

  public String formula = "y ~ x + z + kind + (1 | area)";
  public int areas = 60;
  public int regions = 12;
  public int sampledAreas = 40;
  public int perArea = 10;
  public int occasions = 1;
  public boolean adaptive;
  public boolean panel;
  public boolean linked = true;
  public double areaSd = 0.5;
  public double threshold = 9.5;
  public ToDoubleFunction<Unit> y = unit -> unit.mean() + unit.error();

  /** A second response, w, given the first. NaN is a missing item. */
  public ToDoubleBiFunction<Unit, Double> w = (unit, first) -> first;

  /** How much likelier than others of its area a unit is to be sampled, given its y. */
  public ToDoubleBiFunction<Unit, Double> selection = (unit, first) -> 1;

  public UnaryOperator<Columns> census = columns -> columns;
  public UnaryOperator<Survey> settings = survey -> survey;

  private final Map<String, Map<Integer, Double>> normals = new HashMap<>();
  private final RandomGenerator random;
  private final int[] sizes;
  private final Columns sample;
  private final Columns population;

  /** The population with its responses. */
  private final Columns truth;

  public Scenario(long seed, Consumer<Scenario> shape) {
    shape.accept(this);
    random = Simulation.random(seed);
    sizes = random.ints(areas, 3 * perArea, 9 * perArea).toArray();
    List<List<Object>> all = new ArrayList<>();
    List<List<Object>> drawn = new ArrayList<>();
    List<Integer> order = new ArrayList<>(IntStream.range(0, areas).boxed().toList());
    Collections.shuffle(order, new Random(random.nextLong()));
    for (int area = 0; area < areas; area++) {
      for (int i = 0; i < sizes[area]; i++) {
        addUnit(area, order.indexOf(area) < sampledAreas, all, drawn);
      }
    }
    List<String> names =
        List.of("id", "area", "region", "year", "x", "z", "kind", "y", "w", "weight");
    sample = Columns.of(names, drawn);
    truth = Columns.of(names, all);
    population = census.apply(Columns.of(names.subList(0, 7), all));
  }

  /**
   * Poisson sampling, so that areas have samples of uneven sizes. The first unit is always drawn.
   */
  private void addUnit(
      int area, boolean visited, List<List<Object>> all, List<List<Object>> drawn) {
    int first = all.size();
    double lot = random.nextDouble();
    for (int occasion = 0; occasion < occasions; occasion++) {
      Unit unit = new Unit(panel ? first : all.size(), area, occasion);
      double value = y.applyAsDouble(unit);
      double probability =
          Math.min(1, selection.applyAsDouble(unit, value) * perArea / sizes[area]);
      List<Object> row =
          List.of(
              unit.id,
              "A" + area,
              "R" + unit.region(),
              2020 + occasion,
              unit.x,
              unit.z,
              "abc".substring(unit.kind, unit.kind + 1),
              value,
              w.applyAsDouble(unit, value),
              areas / (sampledAreas * probability));
      all.add(row);
      if (visited && (first == 0 || (panel ? lot : random.nextDouble()) < probability)) {
        drawn.add(row);
      }
    }
  }

  /** Makes y a count about a linear predictor, in the population and in the model. */
  public void counts(Family family, ToDoubleFunction<Unit> eta) {
    y = unit -> unit.count(family, 1, eta.applyAsDouble(unit));
    threshold = 0.5;
    settings =
        survey ->
            survey.response(
                "y",
                family.equals(Family.binomial())
                    ? Response.binomial()
                    : family.equals(Family.poisson())
                        ? Response.poisson()
                        : Response.negativeBinomial());
  }

  public Columns sample() {
    return sample;
  }

  public Columns population() {
    return population;
  }

  /**
   * The share of intervals that hold the truth, among the levels of y that {@link #survey} asks
   * for.
   */
  public double coverage(SurveyFit fit) {
    return fit.estimates().stream()
        .filter(each -> each.response().equals("y") && each.baseline().isEmpty())
        .filter(each -> !Double.isNaN(each.estimate()) && !each.statistic().equals("gini"))
        .mapToDouble(
            each -> {
              double value = truthOf(each);
              return each.lower() - 1e-9 <= value && value <= each.upper() + 1e-9 ? 1 : 0;
            })
        .average()
        .orElseThrow();
  }

  private double truthOf(Estimate estimate) {
    double[] values =
        IntStream.range(0, truth.rows())
            .filter(
                row ->
                    estimate.by().isEmpty()
                        || truth.text(estimate.by(), row).equals(estimate.domain()))
            .filter(row -> occasions == 1 || truth.text("year", row).equals(estimate.occasion()))
            .mapToDouble(row -> truth.number("y", row))
            .sorted()
            .toArray();
    return switch (estimate.statistic()) {
      case "mean" -> Moments.mean(values);
      case "quantile" -> Moments.quantile(values, 0.9);
      case "share-below" ->
          Arrays.stream(values).filter(value -> value < threshold).count() / (double) values.length;
      default -> throw new IllegalArgumentException(estimate.statistic());
    };
  }

  /** It asks for the regions' means, the areas' shares below the threshold, and a quantile. */
  public Survey survey() {
    Survey survey =
        Survey.of(formula, sample.data())
            .weight("weight")
            .population(Frame.census(population.data()))
            .estimate(Statistic.mean().by("region"))
            .estimate(Statistic.shareBelow(threshold).by("area"))
            .estimate(Statistic.quantile(0.9));
    if (!adaptive) {
      survey.asWritten();
    }
    if (linked) {
      survey.unit("id");
    }
    return settings.apply(occasions > 1 ? survey.occasion("year").panel(panel) : survey);
  }
}
