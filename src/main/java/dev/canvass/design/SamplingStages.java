package dev.canvass.design;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The linearised variance of a stratified sample in one or more stages, as R's {@code svydesign}
 * gives on each occasion's rows. A unit counts even if it has no response. Occasions covary through
 * the units that they share.
 */
final class SamplingStages implements SamplingVariance {
  private static final Pattern INFINITY = Pattern.compile("(?i)\\+?inf(inity)?");

  /** An estimate's totals in the units of each stage. */
  private static final class Totals implements Deviations {
    private final Influence influence;
    private final List<StageTotals> ofStage;
    private final double variance;

    Totals(Influence influence, List<StageTotals> ofStage) {
      this.influence = influence;
      this.ofStage = ofStage;
      this.variance = Math.max(0, covariance(this));
    }

    @Override
    public double variance() {
      return variance;
    }

    @Override
    public double covariance(Deviations other) {
      double sum = 0;
      for (int s = 0; s < ofStage.size(); s++) {
        sum += ofStage.get(s).covariance(((Totals) other).ofStage.get(s));
      }
      return sum;
    }
  }

  private final Table table;
  private final DesignSettings settings;
  private final Levels strata;
  private final int[] occasion;

  /** Those of each stage. */
  private final List<StageUnits> units = new ArrayList<>();

  /** {@code [occasion][stage]}. */
  private final SamplingStage[][] stages;

  private final double[] weights;
  private final double leastWeight;
  private final boolean corrected;

  /** For each stage, once errors are drawn. */
  private final List<StageNoise> noise = new ArrayList<>();

  /**
   * Refuses a correction that cannot be right.
   *
   * @param lastUnits each row's unit, for a stage that drew the rows themselves
   * @param given the rows' weights; if empty, those that the corrections imply, or else ones
   */
  SamplingStages(
      AllRows all,
      DesignSettings settings,
      int[] occasion,
      int occasions,
      int[] lastUnits,
      double[] given) {
    this.table = all.table();
    this.settings = settings;
    this.occasion = occasion;
    settings.columns(table).forEach(name -> table.column(name).requireComplete());
    this.strata = Levels.of(settings.strata(), table);
    int count = Math.max(1, Math.max(settings.stages().size(), settings.fpc().size()));
    boolean aggregated =
        Arrays.stream(all.trials()).flatMapToDouble(Arrays::stream).anyMatch(n -> n > 1);
    for (int s = 0; s < count; s++) {
      int[] parents = s == 0 ? strata.codes() : units.get(s - 1).ofRow();
      units.add(
          s < settings.stages().size()
              ? StageUnits.of(parents, Levels.of(settings.stages().get(s), table).codes())
              : aggregated
                  ? StageUnits.ofTrials(parents, all.trials())
                  : StageUnits.of(parents, lastUnits));
    }
    List<double[]> listed = settings.fpc().stream().map(this::populationCounts).toList();
    this.corrected = listed.stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isFinite);
    int[][] rows =
        Ordering.groups(
            Arrays.stream(occasion).map(j -> j == AllRows.UNKNOWN ? occasions : j).toArray(),
            occasions + 1);
    this.stages = new SamplingStage[occasions][count];
    for (int j = 0; j < occasions; j++) {
      for (int s = 0; s < count; s++) {
        int stage = s;
        stages[j][s] = new SamplingStage(rows[j], units.get(s), s == 0 ? null : stages[j][s - 1]);
        if (s < listed.size()) {
          stages[j][s].correct(
              table.column(settings.fpc().get(s)), listed.get(s), row -> parentName(stage, row));
        }
      }
    }
    this.weights = given.length > 0 ? given : impliedWeights(listed);
    this.leastWeight = Arrays.stream(weights).filter(weight -> weight > 0).min().orElseThrow();
  }

  double[] weights() {
    return weights;
  }

  /**
   * The weights of equal chances within each stage, up to a factor. Strata give none without their
   * sizes.
   */
  Optional<double[]> equalChanceWeights() {
    return corrected || strata.count() == 1 ? Optional.of(inverseFractions()) : Optional.empty();
  }

  void warnOfLoneUnits(Consumer<String> warnings) {
    for (int s = 0; s < units.size(); s++) {
      int stage = s;
      int[] rows =
          IntStream.range(0, occasion.length)
              .filter(
                  row ->
                      occasion[row] != AllRows.UNKNOWN && stages[occasion[row]][stage].isLone(row))
              .toArray();
      List<String> parents =
          Arrays.stream(rows).mapToObj(row -> parentLabel(stage, row)).distinct().toList();
      if (!parents.isEmpty() && (s > 0 || !settings.strata().isEmpty())) {
        warnings.accept(
            "Only one unit was drawn from %d %s: %s. Each is compared with the mean of all such units, which makes standard errors too large if anything. %s"
                .formatted(
                    parents.size(),
                    s == 0 ? "of the strata" : "of the units of stage " + s,
                    // A sampling unit may be a household, whose label is a respondent's id.
                    s == 0
                        ? Spelling.list(parents)
                        : "the first has row " + table.rowNumber(rows[0]),
                    s == 0
                        ? "Merge each with a stratum like it, or give an fpc of 1 if its unit was"
                            + " certain to be drawn."
                        : "If that was its only unit, give it an fpc of 1."));
      }
    }
  }

  @Override
  public Deviations deviations(Influence influence) {
    return new Totals(
        influence,
        Arrays.stream(stages[influence.occasion()])
            .map(stage -> new StageTotals(stage, influence, weights))
            .toList());
  }

  @Override
  public ToDoubleFunction<Deviations> drawErrors(RandomGenerator random) {
    List<StageNoise> ofStage = noise();
    double[] between = new double[occasion.length];
    ofStage.forEach(stage -> stage.add(random, between));
    double[] within = ofStage.get(ofStage.size() - 1).withinRows(random);
    StageUnits last = units.get(units.size() - 1);
    return deviations -> {
      Influence influence = ((Totals) deviations).influence;
      Influence.Trials trials = last.areTrials() ? influence.trials() : null;
      double error = 0;
      for (int i = 0; i < influence.rows().length; i++) {
        int row = influence.rows()[i];
        double value = influence.values()[i];
        error += weights[row] * value * between[row];
        if (trials != null) {
          double unanswered = value * last.unansweredSpread(trials.response(), row);
          error += weights[row] * Math.hypot(trials.spreads()[i], unanswered) * within[row];
        }
      }
      return error;
    };
  }

  /** The trials of a row are taken to have equal parts in its sum of squares. */
  @Override
  public double degreesOfFreedom(List<Influence> sum) {
    double squares = 0;
    double fourthPowers = 0;
    for (int s = 0; s < units.size(); s++) {
      double[] size = units.get(s).size();
      double[] between = new double[size.length];
      double[] within = new double[size.length];
      for (Influence influence : sum) {
        new StageTotals(stages[influence.occasion()][s], influence, weights)
            .addDeviations(between, within);
      }
      for (int unit = 0; unit < size.length; unit++) {
        double square = between[unit] * between[unit] + within[unit];
        squares += square;
        fourthPowers += square * square / Math.max(1, size[unit]);
      }
    }
    double most =
        sum.stream().mapToDouble(each -> degreesOfFreedom(each.occasion())).max().orElse(1);
    return SamplingVariance.satterthwaite(squares, fourthPowers, most);
  }

  /** A unit that was certain to be drawn passes the question on to the next stage. */
  @Override
  public boolean areOneDraw(int[] rows, int when) {
    for (SamplingStage stage : stages[when]) {
      if (!stage.inOneUnit(rows)) {
        return false;
      }
      if (stage.fractionOfRow(rows[0]) < 1) {
        return true;
      }
    }
    return false;
  }

  /**
   * Units of the last stage that is named may have been sampled within. Their rows then weigh more
   * than the lightest, which are the likeliest to have been certain.
   */
  @Override
  public boolean areEnumerated(int[] rows, int when) {
    boolean drewRows = units.size() > settings.stages().size();
    return Arrays.stream(rows)
        .allMatch(
            row ->
                (drewRows || weights[row] == leastWeight)
                    && Arrays.stream(stages[when]).allMatch(each -> each.fractionOfRow(row) == 1));
  }

  @Override
  public int[] samplingUnits() {
    return units.get(0).ofRow();
  }

  @Override
  public int[] strata() {
    return strata.codes();
  }

  @Override
  public boolean drawsTrials() {
    return units.get(0).areTrials();
  }

  @Override
  public boolean isCorrected() {
    return corrected;
  }

  @Override
  public String describe() {
    return "%d %s%s%s, %s"
        .formatted(
            (long) Arrays.stream(units.get(0).size()).sum(),
            settings.stages().isEmpty()
                ? (drawsTrials() ? "trials" : "units") + " drawn directly"
                : "sampling units (%s)".formatted(String.join(":", settings.stages().get(0))),
            settings.strata().isEmpty() ? "" : " in %d strata".formatted(strata.count()),
            units.size() == 1 ? "" : ", in %d stages".formatted(units.size()),
            isCorrected() ? "with a finite-population correction" : "as if with replacement");
  }

  private double degreesOfFreedom(int when) {
    return Arrays.stream(stages[when])
        .mapToDouble(SamplingStage::degreesOfFreedom)
        .filter(df -> df > 0)
        .findFirst()
        .orElse(1);
  }

  private synchronized List<StageNoise> noise() {
    for (int s = noise.size(); s < units.size(); s++) {
      int stage = s;
      noise.add(new StageNoise(Arrays.stream(stages).map(own -> own[stage]).toList(), occasion));
    }
    return noise;
  }

  /** A count of Inf, as in R, says that the units were drawn with replacement. */
  private double[] populationCounts(String name) {
    Column column = table.column(name);
    int[] finite =
        IntStream.range(0, table.rows())
            .filter(row -> !INFINITY.matcher(column.text(row)).matches())
            .toArray();
    double[] counts = new double[table.rows()];
    Arrays.fill(counts, Double.POSITIVE_INFINITY);
    if (finite.length > 0) {
      double[] numbers = table.select(finite).column(name).numbers();
      IntStream.range(0, finite.length).forEach(i -> counts[finite[i]] = numbers[i]);
    }
    return counts;
  }

  private double[] impliedWeights(List<double[]> listed) {
    for (int s = 0; corrected && s < listed.size(); s++) {
      double[] counts = listed.get(s);
      table
          .column(settings.fpc().get(s))
          .refuse(
              row -> Double.isInfinite(counts[row]),
              row -> "is infinite, so fpc cannot give this row's weight. Set weight.");
    }
    return inverseFractions();
  }

  /** The product of each row's N / n, over the stages that give them. */
  private double[] inverseFractions() {
    double[] products = Vectors.ones(occasion.length);
    for (int row = 0; row < products.length; row++) {
      for (int s = 0; occasion[row] != AllRows.UNKNOWN && s < units.size(); s++) {
        double fraction = stages[occasion[row]][s].fractionOfRow(row);
        products[row] /= fraction > 0 ? fraction : 1;
      }
    }
    return products;
  }

  private String parentName(int stage, int row) {
    return stage == 0 && settings.strata().isEmpty()
        ? "the only stratum"
        : "%s \"%s\"".formatted(stage == 0 ? "stratum" : "sampling unit", parentLabel(stage, row));
  }

  private String parentLabel(int stage, int row) {
    return Stream.concat(
            settings.strata().stream(),
            settings.stages().stream().limit(stage).flatMap(List::stream))
        .map(column -> table.column(column).text(row))
        .collect(Collectors.joining(":"));
  }
}
