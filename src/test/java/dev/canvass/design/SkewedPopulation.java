package dev.canvass.design;

import dev.canvass.data.table.Table;
import dev.canvass.fit.DirectJob;
import dev.canvass.formula.Formula;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Households' lognormal incomes in two years, and stratified two-stage samples of them. Villages
 * differ in size and richer strata are drawn more thinly, so that the weights vary sixfold. A
 * sample follows its households into the second year.
 */
public final class SkewedPopulation {
  public static final List<Indicator> INDICATORS =
      List.of(
          Indicator.Sum.MEAN,
          new Indicator.Quantile(0.1),
          Indicator.Quantile.MEDIAN,
          new Indicator.Quantile(0.9),
          new Indicator.Gini(),
          new Indicator.QuintileShareRatio(),
          new Indicator.AtMedian(ThresholdMeasure.SHARE_BELOW, 0.6),
          new Indicator.AtMedian(ThresholdMeasure.POVERTY_GAP, 0.6),
          new Indicator.AtMedian(ThresholdMeasure.POVERTY_SEVERITY, 0.6));

  /** In each stratum. */
  private static final int[] VILLAGES = {200, 300, 400, 600};

  /** Drawn from each village. */
  private static final int HOUSEHOLDS = 8;

  private static final int YEARS = 2;

  private final Table table;

  /** {@code [stratum][village]}: its first household, and then the next stratum's. */
  private final int[][] first = new int[VILLAGES.length][];

  /** Three in ten households rent, in all villages, and are poorer. */
  public SkewedPopulation() {
    RandomGenerator random = Simulation.random(1);
    List<List<?>> rows = new ArrayList<>();
    for (int stratum = 0; stratum < VILLAGES.length; stratum++) {
      first[stratum] = new int[VILLAGES[stratum] + 1];
      for (int village = 0; village < VILLAGES[stratum]; village++) {
        first[stratum][village] = rows.size() / YEARS;
        int size = random.nextInt(20, 41);
        double level = 7 + 0.15 * stratum + 0.25 * random.nextGaussian();
        for (int household = 0; household < size; household++) {
          boolean rents = random.nextDouble() < 0.3;
          double lasting = level - (rents ? 0.3 : 0) + 0.5 * random.nextGaussian();
          for (int year = 1; year <= YEARS; year++) {
            double income = Math.exp(lasting + 0.05 * year + 0.3 * random.nextGaussian());
            rows.add(
                List.of(
                    stratum,
                    village,
                    household,
                    year,
                    VILLAGES[stratum],
                    size,
                    rents ? "rents" : "owns",
                    Math.rint(100 * income) / 100));
          }
        }
      }
      first[stratum][VILLAGES[stratum]] = rows.size() / YEARS;
    }
    this.table =
        Columns.of(
                List.of("stratum", "village", "id", "year", "villages", "size", "tenure", "income"),
                rows)
            .table();
  }

  public int households() {
    return table.rows() / YEARS;
  }

  /** The population's values, by their names. */
  public Map<String, Direct> census() {
    return estimates(table);
  }

  /** The estimates from one sample with so many villages in each stratum. */
  public Map<String, Direct> sample(int villages, RandomGenerator random) {
    IntStream.Builder rows = IntStream.builder();
    for (int[] starts : first) {
      for (int village : choose(villages, 0, starts.length - 1, random)) {
        for (int household : choose(HOUSEHOLDS, starts[village], starts[village + 1], random)) {
          IntStream.range(0, YEARS).forEach(year -> rows.add(YEARS * household + year));
        }
      }
    }
    return estimates(table.select(rows.build().toArray()));
  }

  /** An indicator's name for all in the first year, for renters then, and for its change. */
  public static List<String> names(Indicator indicator) {
    return Arrays.stream(new String[] {"1", "tenure=rents,1", "1 to 2"})
        .map(part -> "%s[income,%s]".formatted(indicator.label(), part))
        .toList();
  }

  private static int[] choose(int count, int from, int to, RandomGenerator random) {
    return random.ints(from, to).distinct().limit(count).toArray();
  }

  private static Map<String, Direct> estimates(Table rows) {
    Specification specification =
        Specification.of(Formula.parse("income ~ 1"), new TableSource.InMemory(rows))
            .with(ModelSettings::occasion, "year")
            .with(ModelSettings::unit, "id")
            .with(RunSettings::threads, 1)
            .with(
                EstimateSettings::design,
                new DesignSettings(
                    List.of("stratum"),
                    List.of(List.of("village")),
                    List.of("villages", "size"),
                    null,
                    null,
                    false))
            .with(
                EstimateSettings::requests,
                INDICATORS.stream()
                    .map(each -> new Request(each, List.of("tenure"), null))
                    .toList());
    Map<String, Direct> estimates = new LinkedHashMap<>();
    new DirectJob(specification, warning -> {})
        .run()
        .forEach(row -> estimates.put(row.target().name(), row.direct()));
    return estimates;
  }
}
