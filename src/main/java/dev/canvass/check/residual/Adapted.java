package dev.canvass.check.residual;

import dev.canvass.formula.Formula;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.Index;
import dev.canvass.model.sample.SampleTable;
import java.util.List;

/** What an adaptive fit has seen to already, so that no check tests for it or advises it. */
record Adapted(SampleTable table) {
  boolean hasCurveIn(Covariate covariate) {
    return columns().curves().stream().anyMatch(curve -> curve.name().equals(covariate.label()));
  }

  boolean hasSpreadByCovariates() {
    return !columns().spread().isEmpty();
  }

  boolean hasSpreadByArea() {
    return table.additions().spreadByArea();
  }

  /** Whether the levels of a grouping have slopes on the fixed terms' sum. */
  boolean hasSlopesBy(List<String> grouping) {
    return table.roles().formula().random().stream()
        .anyMatch(bar -> bar.source() == Formula.Bar.Source.ADDED_SLOPE && bar.groupsBy(grouping));
  }

  /** Whether that sum has one column, so that a slope on it is one on its covariate. */
  boolean hasOnePredictor() {
    Index predictor = columns().predictor();
    return predictor != null && predictor.columns().length == 1;
  }

  /** Whether a response's scale was learnt, or kept because no other fitted clearly better. */
  boolean hasChosenScale(int response, Suspects suspects) {
    return table.additions().scales().containsKey(table.sample().layout().responses().get(response))
        || (table.additions().made()
            && suspects.matched()[response]
            && table.roles().formula().fixed().intercept()
            && !table.sample().layout().hasOffset());
  }

  private AddedColumns columns() {
    return table.additions().columns();
  }
}
