package dev.canvass;

import dev.canvass.data.table.Spelling;
import dev.canvass.model.Layout;
import dev.canvass.population.statistic.Indicator;
import java.util.List;

/**
 * The filled-in units of one domain on one occasion, at one draw. All arrays list them in the same
 * order. It is valid only during the call that receives it.
 */
public final class Units {
  private final Indicator.UnitValues values;

  Units(Indicator.UnitValues values) {
    this.values = values;
  }

  public int size() {
    return values.size();
  }

  /** The occasion's label; empty if the survey has none. */
  public String occasion() {
    return values.layout().occasions().get(values.occasion());
  }

  /** A response on the original scale, as a new array. */
  public double[] values(String response) {
    return values(response, occasion());
  }

  /** In a panel, the same units' response on any occasion; NaN for a unit that was not there. */
  public double[] values(String response, String occasion) {
    Layout layout = values.layout();
    return values.values(
        layout.outcome(find(occasion, layout.occasions()), find(response, layout.responses())));
  }

  private static int find(String label, List<String> labels) {
    if (!labels.contains(label)) {
      throw new IllegalArgumentException(
          "The model has no \"" + label + "\". " + Spelling.suggest(label, labels));
    }
    return labels.indexOf(label);
  }
}
