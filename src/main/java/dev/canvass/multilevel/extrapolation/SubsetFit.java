package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.MixedDesign;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.numerics.math.ColumnBasis;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * A REML fit to training rows that may be only some, in which columns of X can be aliased: a
 * cluster may lack a factor's level. The fit leaves those columns out.
 *
 * @param newRows without the same columns
 * @param canPredict whether a new row's mean is estimable without them
 */
record SubsetFit(MixedModel model, MixedDesign newRows, IntPredicate canPredict) {
  static SubsetFit of(MixedDesign training, MixedDesign fresh) {
    ColumnBasis basis = new ColumnBasis(training.fixed());
    return new SubsetFit(
        MixedModel.fit(training.withoutFixed(basis.aliased()), true, Optional.empty()),
        fresh.withoutFixed(basis.aliased()),
        row -> basis.spans(fresh.fixed(), row));
  }
}
