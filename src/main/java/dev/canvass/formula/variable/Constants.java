package dev.canvass.formula.variable;

import dev.canvass.table.Table;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The centres, knots and breaks that a formula's calls learn from the sample, and then apply to any
 * table. As in R, a call learns from every row that has its own columns, fitted or not.
 */
public final class Constants {
  final Table sample;
  private final Map<String, double[]> byCall;

  public Constants(Table sample) {
    this(sample, Map.of());
  }

  /** With those of an earlier fit, which are not learnt again. */
  public Constants(Table sample, Map<String, double[]> stored) {
    this.sample = sample;
    this.byCall = new TreeMap<>(stored);
  }

  /** By the call's label. */
  public Map<String, double[]> all() {
    return Collections.unmodifiableMap(byCall);
  }

  double[] of(Expression.Call call, Supplier<double[]> learn) {
    // Learning one may learn others, which computeIfAbsent forbids.
    double[] known = byCall.get(call.label());
    if (known == null) {
      known = learn.get();
      byCall.put(call.label(), known);
    }
    return known;
  }
}
