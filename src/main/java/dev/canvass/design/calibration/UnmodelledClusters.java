package dev.canvass.design.calibration;

import dev.canvass.formula.Nesting;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The design's clusters, where no term gives them effects on a response. The intercept of an area
 * then takes up the effects of its few sampled clusters. Let S and I be the sums of the {@link
 * LikelihoodScores} and of their information over a cluster, J the information of its area, and tau
 * the sd of the areas' intercepts.
 *
 * <pre>
 * S / (1 / tau^2 + J - I)     how far the cluster has pulled its area's intercept
 * I / (1 / tau^2 + J)         the share of the cluster's effect that is in that intercept
 * </pre>
 *
 * <p>The calibration undoes the pull, so that it sees each cluster as if it had not been fitted.
 * The shares give the intercepts further noise. The variance of the clusters' effects is estimated
 * by moments, from how S / I varies within the areas.
 */
final class UnmodelledClusters implements EffectChange {
  /** The sums of one or more outcomes over each cluster. */
  private record Sums(double[] scores, double[] information) {}

  private final Sample sample;
  private final Layout layout;
  private final int[] clusters;
  private final int[][] rows;
  private final List<LikelihoodScores> scores;
  private final int[] outcomes;

  /** Those of the terms whose levels are made up of clusters, with the finest last. */
  private final List<Intercepts> terms;

  /** {@code [place among those terms][cluster]}. */
  private final int[][] levels;

  /** 1 / tau^2 of each. */
  private final double[] precisions;

  private final int[] equations;

  /** {@code [place among the equations][cluster]}: its share in the finest term's intercept. */
  private final double[][] shares;

  private double heterogeneity;
  private double degreesOfFreedom;
  private double forUnitVariance;

  /** The clusters are those of the fitted rows, and the scores those of every outcome. */
  UnmodelledClusters(
      List<SampleAtDraw> draws, List<LikelihoodScores> scores, int[] clusters, int response) {
    this.sample = draws.get(0).posterior().sample();
    this.layout = sample.layout();
    this.clusters = clusters;
    this.rows = draws.get(0).rows();
    this.scores = scores;
    this.outcomes =
        IntStream.range(0, layout.outcomes())
            .filter(k -> layout.responseOf(k) == response)
            .toArray();
    this.terms =
        Intercepts.all(sample).stream()
            .filter(term -> Nesting.nests(term.level(), clusters))
            .sorted(Comparator.comparingInt(Intercepts::count))
            .toList();
    this.levels =
        terms.stream().map(term -> Nesting.parents(term.level(), clusters)).toArray(int[][]::new);
    this.equations = Arrays.stream(outcomes).map(layout::equationOf).distinct().toArray();
    this.precisions =
        terms.stream()
            .mapToDouble(
                term ->
                    equations.length
                        / Arrays.stream(equations)
                            .mapToDouble(each -> term.variance(draws, each))
                            .sum())
            .toArray();
    this.shares = new double[terms.isEmpty() ? 0 : equations.length][];
    for (int e = 0; e < shares.length; e++) {
      int equation = equations[e];
      shares[e] =
          compareWithinAreas(
              sums(
                  Arrays.stream(outcomes).filter(k -> layout.equationOf(k) == equation).toArray()));
    }
  }

  /**
   * Each fitted row's sampling unit. A panel's unit stays in that of its first occasion. A label
   * that keeps to one area only within each occasion names a new cluster on each.
   */
  static int[] ofRows(Sample sample, int[] labels) {
    int[][] units = sample.units();
    int[] clusters =
        Arrays.stream(sample.unitOfRow()).map(unit -> labels[units[unit][0]]).toArray();
    int[] split = new int[clusters.length];
    int[][] runs =
        Ordering.runs(Ordering.by(clusters, sample.occasion()), clusters, sample.occasion());
    for (int run = 0; run < runs.length; run++) {
      for (int row : runs[run]) {
        split[row] = run;
      }
    }
    return !sample.layout().panel()
            && Intercepts.all(sample).stream()
                .filter(term -> !Nesting.nests(sample.occasion(), term.level()))
                .anyMatch(
                    term ->
                        Nesting.nests(term.level(), split)
                            && !Nesting.nests(term.level(), clusters))
        ? split
        : clusters;
  }

  /** Whether the units were drawn in clusters, and no term's levels lie within those. */
  static boolean exist(Sample sample, int[] clusters) {
    return !Nesting.nests(sample.unitOfRow(), clusters)
        && IntStream.range(0, sample.terms().size())
            .filter(term -> !sample.unitTerm().equals(OptionalInt.of(term)))
            .noneMatch(term -> Nesting.nests(clusters, sample.terms().get(term).level()));
  }

  /** How much more the clusters of an area differ than their units explain, in sds of chance. */
  double departure() {
    return degreesOfFreedom > 0
        ? (heterogeneity - degreesOfFreedom) / Math.sqrt(2 * degreesOfFreedom)
        : 0;
  }

  /** What the clusters multiply the variance of an area's mean by. */
  double designEffect() {
    return heterogeneity > degreesOfFreedom && degreesOfFreedom > 0
        ? heterogeneity / degreesOfFreedom
        : 1;
  }

  /** How far the other values in its cluster have pulled each unit's predictor. */
  double[] pulls(int outcome) {
    Sums sums = sums(outcomes);
    LikelihoodScores own = scores.get(outcome);
    double[] pulls = new double[rows[outcome].length];
    for (int t = 0; t < terms.size(); t++) {
      double[] ofLevels = ofLevels(t, sums.information);
      for (int i = 0; i < pulls.length; i++) {
        int cluster = clusters[rows[outcome][i]];
        double precision = precisions[t] + ofLevels[levels[t][cluster]];
        pulls[i] +=
            sums.scores[cluster] / (precision - sums.information[cluster])
                - own.scores()[i] / (precision - own.information()[i]);
      }
    }
    return pulls;
  }

  /** Adds noise to one draw's intercepts. A cluster keeps its effect over the occasions. */
  @Override
  public void applyTo(double[] values, Posterior posterior, int draw, RandomGenerator random) {
    if (heterogeneity <= degreesOfFreedom || forUnitVariance <= 0) {
      return;
    }
    double sd = Math.sqrt((heterogeneity - degreesOfFreedom) / forUnitVariance);
    int finest = terms.size() - 1;
    for (int cluster = 0; cluster < levels[finest].length; cluster++) {
      double effect = sd * random.nextGaussian();
      for (int e = 0; e < shares.length; e++) {
        values[terms.get(finest).place(posterior, levels[finest][cluster], equations[e])] +=
            shares[e][cluster] * effect;
      }
    }
  }

  /**
   * Adds one equation to Cochran's statistic of heterogeneity, to its degrees of freedom, and to
   * what a variance of 1 would add to it. Returns the clusters' shares in the finest intercepts.
   */
  private double[] compareWithinAreas(Sums sums) {
    int finest = terms.size() - 1;
    double[] information = ofLevels(finest, sums.information);
    double[] score = ofLevels(finest, sums.scores);
    double[] inIntercept = new double[sums.scores.length];
    for (int cluster = 0; cluster < inIntercept.length; cluster++) {
      double own = sums.information[cluster];
      int level = levels[finest][cluster];
      if (own > 0) {
        double gap = sums.scores[cluster] / own - score[level] / information[level];
        heterogeneity += own * gap * gap;
        degreesOfFreedom += 1 - own / information[level];
        forUnitVariance += own * (1 - own / information[level]);
        inIntercept[cluster] = own / (precisions[finest] + information[level]);
      }
    }
    return inIntercept;
  }

  private Sums sums(int[] some) {
    int count = Arrays.stream(clusters).max().orElseThrow() + 1;
    Sums sums = new Sums(new double[count], new double[count]);
    for (int outcome : some) {
      int[] cluster = Vectors.pick(clusters, rows[outcome]);
      Vectors.scatterScaled(sums.scores, cluster, 1, scores.get(outcome).scores());
      Vectors.scatterScaled(sums.information, cluster, 1, scores.get(outcome).information());
    }
    return sums;
  }

  private double[] ofLevels(int place, double[] ofClusters) {
    return Vectors.sumByClass(ofClusters, levels[place], terms.get(place).count());
  }
}
