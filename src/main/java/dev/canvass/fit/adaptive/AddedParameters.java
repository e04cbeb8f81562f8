package dev.canvass.fit.adaptive;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.sample.SampleTable;
import java.util.BitSet;

/** Tells the parameters of an adaptive fit's additions from those of the written model. */
public final class AddedParameters {
  private AddedParameters() {}

  /** Their places in a draw. */
  public static BitSet places(SampleTable table, DrawLayout places) {
    Layout layout = table.sample().layout();
    Layout.Written written = layout.written();
    BitSet added = new BitSet();
    int ridge = places.start(DrawLayout.RIDGE_SDS);
    for (int equation = 0; equation < layout.equations(); equation++) {
      added.set(
          layout.coefficient(equation, written.fixedColumns()),
          layout.coefficient(equation + 1, 0));
      for (Layout.RidgeGroup group : layout.ridges()) {
        added.set(ridge++, group.columns().get(0) >= written.fixedColumns());
      }
    }
    for (Layout.RidgeGroup group : layout.spread().ridges()) {
      added.set(ridge++, group.columns().get(0) >= written.spreadColumns());
    }
    for (int term = written.terms(); term < layout.terms().size(); term++) {
      added.set(places.delta(term, 0, 0), places.delta(term, layout.effects(term), 0));
    }
    added.set(
        places.spreadSlope(written.spreadColumns()),
        places.spreadSlope(layout.spread().columns().size()));
    if (table.additions().spreadByArea()) {
      added.set(places.spreadShape());
    }
    return added;
  }
}
