package dev.canvass.design.weighting;

import dev.canvass.design.Linearised;
import dev.canvass.design.SampleDesign;
import dev.canvass.formula.Nesting;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.SymmetricEigen;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.runtime.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * You and Rao's (2003) pseudo-hierarchical Bayes, for the general model. The chains are those of
 * the unweighted model, which describes the sample. Each draw is then shifted to agree with the
 * weighted sample ({@link Calibration}), and gets independent noise wherever the design's variance
 * exceeds the draws' own. So no interval is shorter than either the model or the design allows.
 */
public final class WeightedFit {
  private final Representation representation;
  private final double[] priorPrecisions;
  private final long seed;
  private final boolean symmetricNoise;
  private final int sources;

  /** Refuses a model or a design that cannot be weighted. */
  public WeightedFit(
      SampleTable table,
      SampleDesign design,
      Optional<Population> population,
      double[] priorPrecisions,
      long seed,
      boolean symmetricNoise,
      Consumer<String> warnings) {
    Sample sample = table.sample();
    if (sample.layout().areaLevel()) {
      throw new InputException(
          "weighted_fit cannot be combined with area-level responses, whose direct estimates are"
              + " weighted already. Remove it.");
    }
    for (ResponseScale scale : sample.scales()) {
      if (!scale.hasResidual() && (!scale.isAdditive() || sample.layout().hasFurtherPredictors())) {
        throw new InputException(
            "weighted_fit cannot be combined with the %s family: it weighs only normal responses, and additive families of one predictor. Remove one of them."
                .formatted(scale.family().name()));
      }
    }
    if (!sample.layout().ridges().isEmpty()) {
      throw new InputException("weighted_fit cannot be combined with ridge(). Remove one of them.");
    }
    if (!design.hasWeights()) {
      throw new InputException(
          "weighted_fit needs the design's weights. Set weight to their column.");
    }
    if (!spans(sample, Vectors.ones(sample.rows()))) {
      throw new InputException(
          "weighted_fit cannot be combined with a formula that has no intercept, which carries the"
              + " weights' correction. Add it.");
    }
    this.representation = new Representation(table, design, population, seed);
    this.priorPrecisions = priorPrecisions;
    this.seed = seed;
    this.symmetricNoise = symmetricNoise;
    this.sources =
        Arrays.stream(representation.samplingUnit).max().orElseThrow() + 1 + sample.units().length;
    for (int period = 0; period < sample.layout().periods(); period++) {
      int[] rows = sample.rowsOfPeriod(period);
      if (Arrays.stream(rows).allMatch(row -> design.weights()[table.all().fitted()[row]] == 0)) {
        throw new InputException(
            "weighted_fit needs a positive weight, and every row%s has a weight of 0. Check the weights."
                .formatted(sample.layout().during(sample.occasion()[rows[0]])));
      }
      Linearised size =
          representation.error(0, rows, Vectors.ones(rows.length), new double[rows.length]);
      if (Double.isNaN(size.standardError())) {
        throw new InputException(
            "weighted_fit needs the design's variance, and there is only one sampling unit%s. Check psu, or leave it out if units were drawn directly."
                .formatted(sample.layout().during(sample.occasion()[rows[0]])));
      }
    }
    if (population.filter(listed -> listed.frame.breakdowns().size() > 1).isPresent()) {
      warnOfUnmodelledClusters(sample, warnings);
    }
    if (sample.layout().periods() < sample.layout().occasions().size() && !spansOccasions(sample)) {
      warnings.accept(
          "weighted_fit matches the weighted sample over all occasions together, since the fixed terms do not tell them apart. Add factor(%s) to match each occasion's."
              .formatted(table.roles().occasion()));
    }
  }

  public Posterior apply(Posterior unweighted, int threads) {
    int width = unweighted.places().parameters() + unweighted.places().extras();
    List<WeightedEquation> equations = equations(unweighted, threads);
    double[][] excess = excess(unweighted, equations, threads);
    double[][] values = new double[unweighted.draws()][];
    Workers.forEach(
        values.length,
        threads,
        draw -> {
          RandomStream random = stream(draw);
          double[] normals = normals(random);
          double[] extra =
              new double[equations.stream().mapToInt(equation -> equation.components).sum()];
          Arrays.stream(excess)
              .forEach(
                  direction ->
                      Vectors.addScaled(extra, random.nextGaussian(), direction, extra.length));
          values[draw] = IntStream.range(0, width).mapToDouble(unweighted.at(draw)).toArray();
          int first = 0;
          for (WeightedEquation equation : equations) {
            equation.apply(
                draw,
                normals,
                Arrays.copyOfRange(extra, first, first + equation.components),
                values[draw]);
            first += equation.components;
          }
        });
    return unweighted.with(
        (chain, draw, place) -> values[chain * unweighted.drawsPerChain() + draw][place]);
  }

  private List<WeightedEquation> equations(Posterior posterior, int threads) {
    List<Grouping> groupings = representation.groupings;
    FittedRows[] fitted = new FittedRows[posterior.sample().layout().equations()];
    Workers.forEach(
        fitted.length,
        threads,
        e ->
            fitted[e] =
                new FittedRows(
                    posterior, new EquationDraws(posterior, groupings, e), groupings.size()));
    MissingItems.complete(posterior, List.of(fitted), representation.weights);
    return Arrays.stream(fitted)
        .map(
            rows ->
                new WeightedEquation(
                    posterior, new Calibration(posterior, rows, representation, priorPrecisions)))
        .toList();
  }

  /**
   * Vectors over all equations' components, whose sum with standard normal weights has the positive
   * part of D - P as its covariance: D is the design's, and P the draws'.
   */
  private double[][] excess(Posterior posterior, List<WeightedEquation> equations, int threads) {
    List<Linearised> errors =
        equations.stream().flatMap(equation -> equation.errors(representation).stream()).toList();
    double[][] design = new double[errors.size()][errors.size()];
    Workers.forEach(
        design.length,
        threads,
        a -> {
          for (int b = 0; b <= a; b++) {
            design[a][b] = errors.get(a).covariance(errors.get(b));
            design[b][a] = design[a][b];
          }
        });
    int[] used = FittedRows.used(posterior);
    double[][] draws = new double[design.length][used.length];
    Workers.forEach(
        used.length,
        threads,
        i -> {
          double[] normals = normals(stream(used[i]));
          double[] at =
              equations.stream()
                  .flatMapToDouble(
                      equation -> Arrays.stream(equation.componentsAt(used[i], normals)))
                  .toArray();
          IntStream.range(0, at.length).forEach(c -> draws[c][i] = at[c]);
        });
    for (double[] component : draws) {
      double mean = Moments.mean(component);
      Arrays.setAll(
          component, i -> (component[i] - mean) / Math.sqrt(Math.max(1, used.length - 1)));
    }
    double[][] ofDraws = SymmetricEigen.gram(draws);
    return symmetricNoise
        ? ExcessVariance.symmetricDirections(design, ofDraws)
        : ExcessVariance.directions(design, ofDraws);
  }

  private RandomStream stream(int draw) {
    return new RandomStream(seed, RandomStream.Purpose.WEIGHTING, draw);
  }

  /**
   * Draws a standard normal value for each source of the levels' noise. All equations share these
   * values, so their noise is correlated.
   */
  private double[] normals(RandomStream random) {
    double[] normals = new double[sources];
    random.fillGaussian(normals, sources);
    return normals;
  }

  private static boolean spansOccasions(Sample sample) {
    return IntStream.range(0, sample.layout().occasions().size())
        .allMatch(
            j ->
                spans(
                    sample,
                    Arrays.stream(sample.occasion())
                        .mapToDouble(each -> each == j ? 1 : 0)
                        .toArray()));
  }

  private static boolean spans(Sample sample, double[] column) {
    Orthogonaliser fixed = new Orthogonaliser(1e-8);
    Arrays.stream(sample.x()).forEach(fixed::add);
    return !fixed.add(column);
  }

  private void warnOfUnmodelledClusters(Sample sample, Consumer<String> warnings) {
    int[] drawn = representation.samplingUnit;
    if (!Nesting.nests(sample.unitOfRow(), drawn) && sample.termWithLevels(drawn).isEmpty()) {
      warnings.accept(
          "No random term has the sampling units as its levels. The weighted fit allows for them in"
              + " the whole population's intervals, but its domains' may be too short. Add a term"
              + " for psu.");
    }
  }
}
