package dev.canvass.design;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * One estimate's totals in the units of a {@link SamplingStage}. It keeps only the units that have
 * some of its rows. All the others of a parent deviate alike, and so are summed without being
 * visited.
 */
final class StageTotals {
  private static final int NO_RESPONSE = -1;

  /**
   * Sums of the deviations from the centres, over the units that another occasion has too.
   *
   * @param ofParent for each of {@link #parents}
   * @param ofLoneUnits over that occasion's lone units, each times its parent's factor
   */
  private record SharedSums(double[] ofParent, double ofLoneUnits) {}

  private final SamplingStage stage;

  /** Ascending. */
  private final int[] units;

  /** Each unit's total, over its size. */
  private final double[] means;

  /** The parents of those units, ascending. */
  private final int[] parents;

  /** The place of each parent's first unit, and then the number of units. */
  private final int[] starts;

  /** What each parent's units deviate from. */
  private final double[] centres;

  /** What a parent's only unit deviates from. */
  private final double overall;

  /** The response whose trials differ within the units. */
  private final int response;

  /**
   * For each unit, the two deviations within it: of successes from failures, and of answered trials
   * from unanswered ones. They are empty unless the stage drew trials.
   */
  private final double[] outcomeSpreads;

  private final double[] answerSpreads;

  private final Map<SamplingStage, SharedSums> sharedSums = new ConcurrentHashMap<>(2);

  StageTotals(SamplingStage stage, Influence influence, double[] weights) {
    this.stage = stage;
    StageUnits all = stage.units;
    int[] rows = influence.rows();
    int[] unitOfRow = Vectors.pick(all.ofRow(), rows);
    this.units = distinct(Arrays.stream(unitOfRow).sorted().toArray());
    this.parents = distinct(Vectors.pick(all.parent(), units));
    Influence.Trials trials = all.areTrials() ? influence.trials() : null;
    this.response = trials == null ? NO_RESPONSE : trials.response();
    this.outcomeSpreads = new double[trials == null ? 0 : units.length];
    this.answerSpreads = new double[outcomeSpreads.length];
    this.means = new double[units.length];
    for (int i = 0; i < rows.length; i++) {
      int place = Arrays.binarySearch(units, unitOfRow[i]);
      double total = weights[rows[i]] * influence.values()[i];
      means[place] += size(place) > 0 ? total / size(place) : 0;
      if (trials != null) {
        outcomeSpreads[place] = weights[rows[i]] * trials.spreads()[i];
        answerSpreads[place] = total * all.unansweredSpread(response, rows[i]);
      }
    }
    this.starts = new int[parents.length + 1];
    double[] totals = new double[parents.length];
    for (int place = 0, p = 0; place < units.length; place++) {
      p += all.parent()[units[place]] == parents[p] ? 0 : 1;
      starts[p + 1] = place + 1;
      totals[p] += size(place) * means[place];
    }
    this.overall =
        stage.allDrawn > 1 ? Vectors.sum(totals, 0, totals.length) / stage.allDrawn : Double.NaN;
    this.centres = new double[parents.length];
    Arrays.setAll(
        centres,
        p ->
            stage.hasOneUnit(parents[p])
                ? overall
                : totals[p] / Math.max(1, stage.drawn[parents[p]]));
  }

  /** This stage's part of the covariance. It visits the units of the estimate that has fewer. */
  double covariance(StageTotals other) {
    if (other.units.length < units.length) {
      return other.covariance(this);
    }
    Overlap overlap = stage.overlap(other.stage);
    SharedSums theirs = other.sharedSums.computeIfAbsent(stage, other::sumsSharedWith);
    double sum = 0;
    double unvisitedLone = theirs.ofLoneUnits;
    int visitedLone = 0;
    for (int p = 0; p < parents.length; p++) {
      double factor = overlap.factor[parents[p]];
      if (factor == 0) {
        continue;
      }
      int q = Arrays.binarySearch(other.parents, parents[p]);
      double centre = other.centre(parents[p], q);
      double shared = overlap.shared[parents[p]];
      double theirSum = q < 0 ? -shared * centre : theirs.ofParent[q];
      sum += factor * products(p, other, centre, shared, theirSum);
      if (stage.hasOneUnit(parents[p])) {
        unvisitedLone -= factor * theirSum;
        visitedLone++;
      }
    }
    return visitedLone < overlap.loneParents ? sum - overall * unvisitedLone : sum;
  }

  /** Adds each unit's deviation to one array, and the squares of those within it to another. */
  void addDeviations(double[] between, double[] squaresWithin) {
    StageUnits all = stage.units;
    double[] factor = stage.overlap(stage).factor;
    for (int unit : stage.present.stream().filter(u -> factor[all.parent()[u]] > 0).toArray()) {
      int parent = all.parent()[unit];
      int place = Arrays.binarySearch(units, unit);
      double centre = centre(parent, Arrays.binarySearch(parents, parent));
      between[unit] +=
          Math.sqrt(factor[parent] * all.size()[unit]) * ((place < 0 ? 0 : means[place]) - centre);
      squaresWithin[unit] += place < 0 ? 0 : factor[parent] * within(place, this, place);
    }
  }

  /** The sum of the products of both estimates' deviations, over one parent's shared units. */
  private double products(
      int p, StageTotals other, double theirCentre, double shared, double theirSum) {
    double products = 0;
    double unvisited = shared;
    double theirUnvisited = theirSum;
    int next = 0;
    for (int place = starts[p]; place < starts[p + 1]; place++) {
      if (!other.stage.present.get(units[place])) {
        continue;
      }
      int theirs = other.find(units[place], next);
      next = theirs < 0 ? -theirs - 1 : theirs + 1;
      double deviation = size(place) * ((theirs < 0 ? 0 : other.means[theirs]) - theirCentre);
      products += (means[place] - centres[p]) * deviation;
      products += theirs < 0 ? 0 : within(place, other, theirs);
      unvisited -= size(place);
      theirUnvisited -= deviation;
    }
    return unvisited > 0 ? products - centres[p] * theirUnvisited : products;
  }

  /** Two responses' trials are taken as unrelated within a row. */
  private double within(int place, StageTotals other, int theirs) {
    return response == NO_RESPONSE || response != other.response
        ? 0
        : outcomeSpreads[place] * other.outcomeSpreads[theirs]
            + answerSpreads[place] * other.answerSpreads[theirs];
  }

  private SharedSums sumsSharedWith(SamplingStage other) {
    Overlap overlap = other.overlap(stage);
    double[] sums = new double[parents.length];
    double lone = overlap.factorOfBothLone == 0 ? 0 : -overall * overlap.factorOfBothLone;
    for (int p = 0; p < parents.length; p++) {
      int parent = parents[p];
      double total = 0;
      for (int place = starts[p]; place < starts[p + 1]; place++) {
        total += other.present.get(units[place]) ? size(place) * means[place] : 0;
      }
      sums[p] = total - overlap.shared[parent] * centres[p];
      if (other.hasOneUnit(parent) && overlap.factor[parent] != 0) {
        lone += overlap.factor[parent] * (stage.hasOneUnit(parent) ? total : sums[p]);
      }
    }
    return new SharedSums(sums, lone);
  }

  /** The place is the parent's among {@link #parents}, and negative if it has none. */
  private double centre(int parent, int place) {
    return place >= 0 ? centres[place] : stage.hasOneUnit(parent) ? overall : 0;
  }

  /** A binary search from a place on, which is quick where two estimates have the same units. */
  private int find(int unit, int from) {
    return from < units.length && units[from] == unit
        ? from
        : Arrays.binarySearch(units, from, units.length, unit);
  }

  private double size(int place) {
    return stage.units.size()[units[place]];
  }

  private static int[] distinct(int[] ascending) {
    return IntStream.range(0, ascending.length)
        .filter(i -> i == 0 || ascending[i] != ascending[i - 1])
        .map(i -> ascending[i])
        .toArray();
  }
}
