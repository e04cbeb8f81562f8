package dev.canvass.numerics.hull;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.Pupils;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class HullTest {
  private final Table pupils = Pupils.draw(1).table();
  private final ModelFrame frame =
      new ModelFrame(
          Formula.parse("y ~ x + w + (1 | school)"),
          ModelFrame.CONSTANT_VARIANCE,
          pupils,
          warning -> {});
  private final double[][] design = frame.design().fixed();
  private final int[] groups = frame.design().random().get(0).groups();

  @Test
  void withoutGroupVarianceItIsCooksLeverageHull() {
    SimpleMatrix x = new SimpleMatrix(design).transpose();
    double[] leverages = x.mult(x.pseudoInverse()).diag().getDDRM().data;
    Hull hull = Hull.ofRandomIntercept(design, groups, 0);
    assertThat(hull.variances(design)).containsExactly(leverages, within(1e-12));
    assertThat(Arrays.stream(hull.variances(design))).allMatch(hull::contains);
    double[] variances = hull.variances(new double[][] {{1, 1, 1}, {2, 9, 2}, {0, 0, -9}});
    assertThat(Arrays.stream(variances).mapToObj(hull::contains))
        .containsExactly(true, false, false);
  }

  @Test
  void aRandomInterceptGivesTheFittedModelsHull() {
    MixedModel model = MixedModel.fit(frame.design(), true, Optional.empty());
    double residual = Math.exp(model.variances().logVariance()[0]);
    Hull hull =
        Hull.ofRandomIntercept(design, groups, model.variances().covariance(0)[0][0] / residual);
    assertThat(Arrays.stream(hull.variances(design)).map(variance -> variance * residual).toArray())
        .containsExactly(model.hull().variances(frame.design()), within(1e-10));
  }

  @Test
  void aRowOffTheSpanOfAliasedColumnsIsOutside() {
    double[] twice = Arrays.stream(design[1]).map(x -> 2e8 * x).toArray();
    Hull hull =
        Hull.ofRandomIntercept(
            new double[][] {design[0], design[1], twice, new double[twice.length]}, groups, 1);
    double[] variances =
        hull.variances(new double[][] {{1, 1, 1}, {2, 2, 2}, {4e8, 5e8, 4e8}, {0, 0, 1}});
    assertThat(hull.contains(variances[0])).isTrue();
    assertThat(variances).endsWith(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
