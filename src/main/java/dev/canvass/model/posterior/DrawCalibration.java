package dev.canvass.model.posterior;

import dev.canvass.model.Layout;
import dev.canvass.model.response.Calibrated;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What holds one draw's fill-in to the weighted sample. It is small, so that it can be sent to
 * remote workers, and it is microdata.
 *
 * @param effectMeans {@code [term][effect]}: what the unsampled levels' effects are drawn about
 */
public record DrawCalibration(List<Calibrated> outcomes, double[][] effectMeans)
    implements Serializable {
  /** That which leaves a draw as it is. */
  public static DrawCalibration none(Layout layout) {
    return new DrawCalibration(
        Collections.nCopies(layout.outcomes(), Calibrated.NOT), zeroMeans(layout));
  }

  public static double[][] zeroMeans(Layout layout) {
    return IntStream.range(0, layout.terms().size())
        .mapToObj(term -> new double[layout.effects(term)])
        .toArray(double[][]::new);
  }
}
