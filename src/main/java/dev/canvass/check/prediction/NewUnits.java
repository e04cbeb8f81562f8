package dev.canvass.check.prediction;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.Spread;
import dev.canvass.model.added.DomainLookup;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Trials;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Units to predict, in sampled levels or new ones. */
public final class NewUnits {
  private final Posterior posterior;
  private final DrawCalibration calibration;
  private final UnknownAreas unknownAreas;
  private final LinearPredictor.UnknownDraws unknowns;
  private final LinearPredictor.UnknownDraws logVarianceUnknowns;
  private final SampleTable sample;
  private final Table table;
  private final double[][] design;

  /**
   * {@code [term][row]}; {@link LinearPredictor#OMITTED} for a new level. The spread's come last.
   */
  private final int[][] level;

  private final int[] occasion;
  private final int[] sampled;

  /** The rows' trials, laid out as {@link Sample#trials}. */
  private final double[][] trials;

  /** The spread's v of a new level, at each draw. */
  private final double[] newVariances;

  /**
   * Reads the units. A row whose labels for a term are missing or unsampled is in a new level of
   * that term.
   *
   * @param calibration that of the fill-in, if it had one
   */
  public NewUnits(
      Posterior posterior,
      @Nullable DrawCalibration calibration,
      SampleTable sample,
      Table file,
      Consumer<String> warnings) {
    if (posterior.sample().layout().areaLevel()) {
      throw new InputException(
          "predict is for new units, and an area-level model has none. List the new areas or"
              + " occasions in the population, which predicts them.");
    }
    this.posterior = posterior;
    this.unknowns = posterior.unknowns();
    this.logVarianceUnknowns = posterior.logVarianceUnknowns();
    this.sample = sample;
    this.calibration =
        Objects.requireNonNullElseGet(
            calibration, () -> DrawCalibration.none(sample.sample().layout()));
    this.table = withAddedDomains(file, sample);
    sample.check(table);
    sample.sample().scales().stream()
        .filter(scale -> table.find(scale.name()).isPresent())
        .forEach(scale -> sample.offset().requireNoCases(table, scale));

    this.unknownAreas = new UnknownAreas(posterior, sample, table);
    this.design = sample.design(table, unknownAreas::complete);
    this.level = sample.levels().stream().map(known -> levels(known, table)).toArray(int[][]::new);
    requireStructuredLevels();
    this.newVariances = new double[posterior.sample().spread().hasLevels() ? posterior.draws() : 0];
    RandomStream random = new RandomStream(0, RandomStream.Purpose.SPREAD, 0);
    Arrays.setAll(
        newVariances,
        draw -> Spread.drawVariance(posterior.get(draw, posterior.places().spreadShape()), random));
    this.occasion = sample.occasionsOf(table);
    this.sampled = posterior.sample().terms().stream().mapToInt(RandomTerm::sampled).toArray();
    this.trials =
        posterior.sample().scales().stream()
            .map(scale -> trials(scale, table, warnings))
            .toArray(double[][]::new);
    for (String name : sample.groups().columns()) {
      if (table.find(name).isEmpty()) {
        warnings.accept(
            "%s has no column \"%s\", so each unit is taken to be in a new %s."
                .formatted(
                    table.source(),
                    name,
                    sample.sample().layout().written().terms() == 1
                            && Set.copyOf(sample.roles().groupings()).size() == 1
                        ? "cluster"
                        : "level of every term that groups by it"));
      }
    }
  }

  public int rows() {
    return table.rows();
  }

  public int occasion(int row) {
    return occasion[row];
  }

  /** The row's labels in the columns of the written term with the most levels. */
  public String cluster(int row) {
    return sample.roles().grouping(sample.sample().writtenClusterTerm()).stream()
        .map(name -> table.find(name).map(column -> column.text(row)).orElse(""))
        .collect(Collectors.joining(":"));
  }

  /** Whether its level of every written term was sampled. */
  public boolean isInSampledCluster(int row) {
    return IntStream.range(0, level.length)
        .filter(
            term ->
                term < sampled.length
                    ? term < sample.sample().layout().written().terms()
                    : !sample.additions().spreadByArea())
        .allMatch(
            term ->
                level[term][row] != LinearPredictor.OMITTED
                    && (term >= sampled.length || level[term][row] < sampled[term]));
  }

  /** One response's posterior predictive distribution, with new levels' effects integrated out. */
  public Predictive predict(int row, int response) {
    Layout layout = posterior.sample().layout();
    int outcome = layout.outcome(occasion[row], response);
    int equation = layout.equationOf(outcome);
    int[] own = Arrays.stream(level).mapToInt(term -> term[row]).toArray();
    if (!layout.isIntegrable(response)) {
      return withDrawnEffects(row, outcome, own);
    }
    double[] means = means(row, outcome, equation, own);
    double[] variances = unknownAreas.variances(row, equation);
    for (int term = 0; term < layout.terms().size(); term++) {
      double[] z = termColumns(term, row);
      for (int draw = 0; own[term] == LinearPredictor.OMITTED && draw < means.length; draw++) {
        variances[draw] += posterior.effectVariance(posterior.at(draw), term, equation, z);
      }
    }
    if (!layout.hasResidual(response)) {
      return ofFamily(row, outcome, means, variances, new double[means.length][0]);
    }
    double[] logSpreads =
        LinearPredictor.ofLogVariance(layout).overDraws(0, design, row, own, logVarianceUnknowns);
    boolean isNew = layout.spread().hasLevels() && own[own.length - 1] == LinearPredictor.OMITTED;
    double[] unitSds = new double[means.length];
    ResponseScale[] scales = scales(outcome);
    Arrays.setAll(
        unitSds,
        draw ->
            Math.sqrt(
                posterior.unitVariance(draw, outcome)
                    * Math.exp(logSpreads[draw])
                    * (isNew ? newVariances[draw] : 1)));

    double[] levelSds = Arrays.stream(variances).map(Math::sqrt).toArray();
    Function<UnaryOperator<ResponseScale>, ContinuousPredictive> on =
        change ->
            ContinuousPredictive.of(
                Arrays.stream(scales).map(change).toArray(ResponseScale[]::new),
                means,
                levelSds,
                unitSds.clone());
    return scales[0].step().rounds()
        ? new RoundedPredictive(
            scales[0], on.apply(ResponseScale::unrecorded), on.apply(ResponseScale::unrounded))
        : on.apply(UnaryOperator.identity());
  }

  /** A response's values in the table, if it has them. */
  public Optional<double[]> observed(int response) {
    ResponseScale scale = posterior.sample().scales().get(response);
    return table
        .find(scale.name())
        .map(
            column ->
                (scale.trials().isPresent() && trials[response].length == 0
                    ? FamilyOptions.of(scale.family()).counts(table, scale.name())
                    : scale.values(table)));
  }

  /**
   * Adds each domain of an added term that the file lacks, if the sample's clusters lie within
   * them.
   */
  private static Table withAddedDomains(Table file, SampleTable sample) {
    List<String> written = sample.roles().formula().withoutAdded().groupingColumns();
    List<String> keys =
        sample.roles().withoutOccasion(written).stream()
            .filter(name -> file.find(name).isPresent())
            .toList();
    return keys.isEmpty()
        ? file
        : DomainLookup.addAll(
            sample.additions().groupings().stream()
                .map(sample.roles()::withoutOccasion)
                .flatMap(List::stream)
                .distinct()
                .filter(column -> !written.contains(column))
                .flatMap(column -> DomainLookup.in(sample.table(), column, keys).stream())
                .toList(),
            file);
  }

  /** One equation's predictor at each draw, with the effects of new levels at their means. */
  private double[] means(int row, int outcome, int equation, int[] own) {
    Layout layout = posterior.sample().layout();
    double shift =
        equation == layout.equationOf(outcome) ? calibration.outcomes().get(outcome).shift() : 0;
    for (int term = 0; term < layout.terms().size(); term++) {
      if (own[term] == LinearPredictor.OMITTED) {
        double[] z = termColumns(term, row);
        shift +=
            Dense.dot(
                z, 0, calibration.effectMeans()[term], layout.effect(term, equation, 0), z.length);
      }
    }
    double[] means = new LinearPredictor(layout).overDraws(equation, design, row, own, unknowns);
    Vectors.setAffine(means, 1, means, shift, means.length);
    return means;
  }

  /** An outcome's scale at each draw. Mean knots go with the mean of a sampled Box-Cox power. */
  private ResponseScale[] scales(int outcome) {
    int response = posterior.sample().layout().responseOf(outcome);
    Calibrated calibrated = calibration.outcomes().get(outcome);
    ResponseScale fitted = posterior.sample().scales().get(response);
    ResponseScale[] scales = new ResponseScale[posterior.draws()];
    if (fitted.learnsLambda() && calibrated.knots() == null) {
      Arrays.setAll(scales, draw -> calibrated.applyTo(posterior.scale(draw, response)));
    } else {
      Arrays.fill(
          scales,
          calibrated.applyTo(
              fitted.learnsLambda()
                  ? fitted.withLambda(posterior.mean(posterior.places().lambda(response)))
                  : fitted));
    }
    return scales;
  }

  /**
   * Refuses a new level of a structured term, since its neighbours or its place in a series are
   * unknown.
   */
  private void requireStructuredLevels() {
    for (int term = 0; term < sample.random().size(); term++) {
      int[] own = level[term];
      String name = String.join(":", sample.roles().grouping(term));
      if (!posterior.sample().terms().get(term).structure().isIndependent()) {
        table.refuse(
            row -> own[row] == LinearPredictor.OMITTED,
            row ->
                "this unit is in no level that the structured term \"%s\" has. Give it one of the fit's, or list its area and occasion in the population and fit again."
                    .formatted(name));
      }
    }
  }

  private static double[] trials(ResponseScale scale, Table table, Consumer<String> warnings) {
    Optional<Trials> given = scale.trials();
    if (given.isPresent() && !given.get().areGivenBy(table)) {
      warnings.accept(
          "%s has no column \"%s\", so each row is one trial of %s."
              .formatted(
                  table.source(),
                  given.get().columns().stream()
                      .filter(name -> table.find(name).isEmpty())
                      .findFirst()
                      .orElseThrow(),
                  scale.name()));
      return new double[0];
    }
    double[] trials = scale.trials(table);
    given.ifPresent(
        each ->
            each.refuse(
                table,
                row -> !(trials[row] > 0),
                row -> "gives no trials to predict. Give a positive number, or remove the row."));
    return trials;
  }

  private double[] termColumns(int term, int row) {
    Layout layout = posterior.sample().layout();
    return Arrays.stream(design, layout.firstColumn(term), layout.firstColumn(term + 1))
        .mapToDouble(column -> column[row])
        .toArray();
  }

  /** Where a new level's effects cannot be integrated out, each draw takes one value of them. */
  private Predictive withDrawnEffects(int row, int outcome, int[] own) {
    Layout layout = posterior.sample().layout();
    int[] equations = layout.equationsOf(outcome);
    double[][] eta = new double[equations.length][];
    Arrays.setAll(eta, k -> means(row, outcome, equations[k], own));
    RandomStream random = new RandomStream(0, RandomStream.Purpose.PREDICTION, 0);
    for (int term = 0; term < layout.terms().size(); term++) {
      double[] z = termColumns(term, row);
      double[] effects = new double[layout.effects(term)];
      for (int draw = 0; own[term] == LinearPredictor.OMITTED && draw < posterior.draws(); draw++) {
        double[] root = posterior.delta(draw, term);
        Dense.cholesky(root, root, effects.length);
        random.fillGaussian(effects, effects.length);
        Dense.multiplyLower(root, effects, effects.length);
        for (int k = 0; k < equations.length; k++) {
          eta[k][draw] += Dense.dot(z, 0, effects, layout.effect(term, equations[k], 0), z.length);
        }
      }
    }
    double[] variances = unknownAreas.variances(row, equations[0]);
    Arrays.setAll(
        eta[0], draw -> eta[0][draw] + Math.sqrt(variances[draw]) * random.nextGaussian());
    return ofFamily(
        row,
        outcome,
        eta[0],
        new double[posterior.draws()],
        eta.length == 1
            ? new double[posterior.draws()][0]
            : Vectors.transpose(Arrays.copyOfRange(eta, 1, eta.length)));
  }

  private Predictive ofFamily(
      int row, int outcome, double[] means, double[] variances, double[][] further) {
    Layout layout = posterior.sample().layout();
    int response = layout.responseOf(outcome);
    ResponseScale scale = posterior.sample().scales().get(response);
    FamilyMixture mixture =
        new FamilyMixture(
            scale.family(),
            trials[response].length == 0 ? 1 : trials[response][row],
            means,
            variances,
            further,
            posterior.familyParameters(layout.equationOf(outcome)));
    return scale.isCount() ? new CountPredictive(mixture) : new DensityPredictive(mixture);
  }

  private int[] levels(Levels sampled, Table table) {
    int[] codes = new int[table.rows()];
    Arrays.fill(codes, LinearPredictor.OMITTED);
    if (sampled.columns().stream().anyMatch(name -> table.find(name).isEmpty())) {
      return codes;
    }
    List<Column> columns = sampled.columns().stream().map(table::column).toList();
    int[] named =
        IntStream.range(0, codes.length)
            .filter(row -> columns.stream().noneMatch(column -> column.isMissing(row)))
            .toArray();
    Levels given = sample.levelsIn(table.select(named), sampled.columns());
    int[] known = given.among(sampled);
    Map<List<String>, String> byLooseKey = new HashMap<>();
    IntStream.range(0, sampled.count())
        .forEach(each -> byLooseKey.putIfAbsent(sampled.looseKey(each), sampled.label(each)));
    IntFunction<String> near = i -> byLooseKey.getOrDefault(given.looseKey(given.codes()[i]), "");
    IntPredicate misspelt =
        i -> known[given.codes()[i]] == Levels.ABSENT && !near.apply(i).isEmpty();
    IntFunction<String> text =
        i ->
            "differs from the sampled cluster \"%s\" only by zero padding, case or spaces. Write it as the sample does, or leave it empty for a new cluster."
                .formatted(near.apply(i));
    Table labelled = table.select(named);
    if (columns.size() == 1) {
      labelled.column(sampled.columns().get(0)).refuse(misspelt, text);
    } else {
      labelled.refuse(
          misspelt, i -> Spelling.quote(given.label(given.codes()[i])) + " " + text.apply(i));
    }
    for (int i = 0; i < named.length; i++) {
      if (known[given.codes()[i]] != Levels.ABSENT) {
        codes[named[i]] = known[given.codes()[i]];
      }
    }
    return codes;
  }
}
