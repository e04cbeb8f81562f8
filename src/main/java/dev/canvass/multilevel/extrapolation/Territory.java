package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.ModelHull;
import dev.canvass.multilevel.RandomDesign;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The hull of some training rows, and where the new rows lie against it. */
final class Territory {
  private final ModelHull hull;
  private final double[] variances;

  /** With a spline, each covariate that has enough distinct values gets a smooth term. */
  Territory(CodedRows training, CodedRows fresh, boolean spline, Consumer<String> warnings) {
    List<RandomDesign> old = new ArrayList<>(training.design().random());
    List<RandomDesign> added = new ArrayList<>(fresh.design().random());
    for (int c : spline ? smoothable(training) : List.<Integer>of()) {
      Spline smooth = new Spline(training.covariates()[c]);
      String name = training.covariateNames().get(c);
      old.add(smooth.term(name, training.covariates()[c]));
      added.add(smooth.term(name, fresh.covariates()[c]));
    }
    SubsetFit fit =
        SubsetFit.of(training.design().withRandom(old), fresh.design().withRandom(added));
    if (!fit.model().converged()) {
      warnings.accept("The model behind a hull has not converged, so its distances may be off.");
    }
    hull = fit.model().hull();
    variances = hull.variances(fit.newRows());
    Arrays.setAll(
        variances, row -> fit.canPredict().test(row) ? variances[row] : Double.POSITIVE_INFINITY);
  }

  static List<Integer> smoothable(CodedRows training) {
    return IntStream.range(0, training.covariates().length)
        .filter(c -> Regrouping.distinct(training.covariates()[c]).length >= Spline.KNOTS)
        .boxed()
        .toList();
  }

  /** A set is infinitely far if the training rows cannot predict one of its rows. */
  Reach reach(int[] set) {
    double[] own = Vectors.pick(variances, set);
    double median =
        Arrays.stream(own).allMatch(Double::isFinite)
            ? new Median().evaluate(own)
            : Double.POSITIVE_INFINITY;
    int outside = (int) Arrays.stream(own).filter(variance -> !hull.contains(variance)).count();
    return new Reach(hull.contains(median), outside, median, hull.limit());
  }
}
