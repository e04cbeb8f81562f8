package dev.canvass.multilevel;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/** Each group's effects given the data and the estimates, as lme4's ranef() gives them. */
public final class GroupEffects {
  private final MixedModel model;
  private final BlockTree tree;
  private final SecondMoments means;
  private final SecondMoments covariances;

  GroupEffects(MixedModel model) {
    this.model = model;
    tree = model.criterion.tree;
    means = new SecondMoments(model.point.elimination, false, 1);
    covariances = new SecondMoments(model.point.elimination, false, 0);
  }

  /** The best linear unbiased prediction. */
  public double[] mean(int term, int group) {
    double[][] weights = model.basis.randomWeights(term);
    int first = tree.firstEffect(term, group);
    double[] working = new double[weights.length];
    Arrays.setAll(working, i -> -means.element(tree.holder(term, group), first + i, 0));
    return Matrices.times(Vectors.transpose(weights), working);
  }

  /** The conditional covariance, which takes the fixed effects as known. */
  public double[][] covariance(int term, int group) {
    double[][] weights = model.basis.randomWeights(term);
    Block block = tree.holder(term, group);
    int first = tree.firstEffect(term, group);
    double[][] lower = Matrices.zeros(weights.length, weights.length);
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        lower[i][j] =
            model.point.variance * covariances.element(block, first + i, block.outer + first + j);
      }
    }
    return Matrices.congruence(weights, Matrices.symmetric(lower, 0));
  }
}
