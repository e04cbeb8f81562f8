package dev.canvass.design;

import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Draws a normal multiplier for each row, such that any two sums of weighted values times these
 * have the covariance that one stage of sampling gives them. A <em>visit</em> is one unit on one
 * occasion, and a unit's visits covary by their {@link Overlap}.
 */
final class StageNoise {
  private record History(int parent, List<Integer> occasions) {}

  /** For each occasion. */
  private final List<SamplingStage> stages;

  private final StageUnits units;
  private final int[] occasion;

  /** The rows that have an occasion, in the order of their visits. */
  private final int[] rows;

  private final int[] visitOfRow;

  /** One row of each visit. */
  private final int[] rowOfVisit;

  /** For each visit, what multiplies the normal values of its unit's visits up to itself. */
  private final double[][] loadings;

  StageNoise(List<SamplingStage> stages, int[] occasion) {
    this.stages = stages;
    this.units = stages.get(0).units;
    this.occasion = occasion;
    this.rows =
        Arrays.stream(Ordering.by(units.ofRow(), Arrays.stream(occasion).map(j -> j + 1).toArray()))
            .filter(row -> occasion[row] != AllRows.UNKNOWN)
            .toArray();
    this.visitOfRow = new int[occasion.length];
    List<Integer> firstRows = new ArrayList<>();
    int last = -1;
    for (int row : rows) {
      if (last < 0 || unitOf(row) != unitOf(last) || occasion[row] != occasion[last]) {
        firstRows.add(row);
      }
      visitOfRow[row] = firstRows.size() - 1;
      last = row;
    }
    this.rowOfVisit = firstRows.stream().mapToInt(row -> row).toArray();
    this.loadings = new double[rowOfVisit.length][];
    Map<History, CovarianceRoot> roots = new HashMap<>();
    for (int first = 0, end = 0; first < loadings.length; first = end) {
      while (end < loadings.length && unitOf(rowOfVisit[end]) == unitOf(rowOfVisit[first])) {
        end++;
      }
      History history =
          new History(
              units.parentOfRow(rowOfVisit[first]),
              IntStream.range(first, end).mapToObj(visit -> occasion[rowOfVisit[visit]]).toList());
      CovarianceRoot root = roots.computeIfAbsent(history, this::root);
      for (int visit = first; visit < end; visit++) {
        loadings[visit] = root.row(visit - first);
      }
    }
  }

  /** Adds one draw to the rows' multipliers. */
  void add(RandomGenerator random, double[] multipliers) {
    double[] normals = new double[loadings.length];
    double[] ofVisit = new double[loadings.length];
    double[][] ofParent = new double[stages.size()][units.parents()];
    double[] ofLoneUnits = new double[stages.size()];
    for (int visit = 0; visit < normals.length; visit++) {
      normals[visit] = random.nextGaussian();
      int row = rowOfVisit[visit];
      int length = loadings[visit].length;
      double drawn = Dense.dot(loadings[visit], 0, normals, visit + 1 - length, length);
      double root = Math.sqrt(units.size()[unitOf(row)]);
      if (root == 0) {
        continue;
      }
      ofVisit[visit] = drawn / root;
      SamplingStage stage = stages.get(occasion[row]);
      int parent = units.parentOfRow(row);
      if (stage.hasOneUnit(parent)) {
        ofLoneUnits[occasion[row]] += drawn / stage.allDrawn;
      } else {
        ofParent[occasion[row]][parent] += drawn * root / stage.drawn[parent];
      }
    }
    for (int row : rows) {
      int when = occasion[row];
      multipliers[row] +=
          ofVisit[visitOfRow[row]] - ofParent[when][units.parentOfRow(row)] - ofLoneUnits[when];
    }
  }

  /** One draw for each row of trials, which multiplies the deviations within that row. */
  double[] withinRows(RandomGenerator random) {
    double[] multipliers = new double[units.areTrials() ? occasion.length : 0];
    if (units.areTrials()) {
      for (int row : rows) {
        multipliers[row] = loadings[visitOfRow[row]][0] * random.nextGaussian();
      }
    }
    return multipliers;
  }

  private CovarianceRoot root(History history) {
    List<SamplingStage> own = history.occasions.stream().map(stages::get).toList();
    return new CovarianceRoot(
        own.size(), (a, b) -> own.get(a).overlap(own.get(b)).factor[history.parent]);
  }

  private int unitOf(int row) {
    return units.ofRow()[row];
  }
}
