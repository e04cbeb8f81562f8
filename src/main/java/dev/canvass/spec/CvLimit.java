package dev.canvass.spec;

import dev.canvass.data.table.Numbers;
import dev.canvass.input.InputException;
import dev.canvass.population.Estimates;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The coefficient of variation beyond which an estimate is marked as unreliable. */
public record CvLimit(double value) {
  public static final CvLimit DEFAULT = new CvLimit(0.3);

  public CvLimit {
    if (!(value > 0 && value <= 1)) {
      throw new InputException(
          "cv_limit is %s. Give a share above 0 and up to 1, such as 0.3 for 30%%."
              .formatted(Numbers.format(value)));
    }
  }

  /** sd / |estimate|; NaN where the estimate is 0. */
  public static double coefficientOfVariation(double estimate, double sd) {
    return estimate == 0 ? Double.NaN : sd / Math.abs(estimate);
  }

  /**
   * The unreliable ones among some estimates. An unknown sd is beyond any limit. A change is judged
   * by its two levels, since one near 0 has a huge CV however well it is known.
   */
  public BitSet marks(
      List<Estimates.TargetSource> sources, IntToDoubleFunction estimate, IntToDoubleFunction sd) {
    Set<Estimates.TargetSource> beyond =
        IntStream.range(0, sources.size())
            .filter(i -> !(sd.applyAsDouble(i) <= value * Math.abs(estimate.applyAsDouble(i))))
            .mapToObj(sources::get)
            .collect(Collectors.toSet());
    BitSet marks = new BitSet();
    for (int i = 0; i < sources.size(); i++) {
      Estimates.TargetSource source = sources.get(i);
      marks.set(
          i,
          IntStream.of(source.cell(), source.baselineCell())
              .anyMatch(
                  cell -> beyond.contains(new Estimates.TargetSource(source.series(), cell, -1))));
    }
    return marks;
  }

  /** Such as "30%". */
  public String percent() {
    return Numbers.percent(value);
  }
}
