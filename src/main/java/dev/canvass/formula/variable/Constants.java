package dev.canvass.formula.variable;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.DateColumn;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.time.DateUnit;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The centres, knots, breaks, orders of levels and units of dates that a formula learns from the
 * sample, and then applies to any table. As in R, a call learns from every row that has its own
 * columns, fitted or not.
 */
public final class Constants {
  final Table sample;
  private final CodingRules rules;
  private final Map<String, double[]> byCall;
  private final Map<String, List<String>> orders;
  private final Map<String, DateUnit> dates = new TreeMap<>();
  private final Set<Expression> factors = new HashSet<>();

  public Constants(Table sample) {
    this(sample, CodingRules.DEFAULT);
  }

  public Constants(Table sample, CodingRules rules) {
    this(sample, rules, Map.of(), Map.of());
  }

  /** Starts with the constants of an earlier fit, which are not learnt again. */
  public Constants(
      Table sample,
      CodingRules rules,
      Map<String, double[]> byCall,
      Map<String, List<String>> orders) {
    this.sample = sample;
    this.rules = rules;
    this.byCall = new TreeMap<>(byCall);
    this.orders = new TreeMap<>(orders);
    rules.dates().ifPresent(dates::putAll);
  }

  /** The numbers that each call has learnt, by the call's label. */
  public Map<String, double[]> all() {
    return Collections.unmodifiableMap(byCall);
  }

  /** All the levels of each factor that is scored or compared, by its label. */
  public Map<String, List<String>> orders() {
    return Collections.unmodifiableMap(orders);
  }

  /** The columns that are read as dates. */
  public Map<String, DateUnit> dates() {
    return Collections.unmodifiableMap(dates);
  }

  /** The contrasts that the user chose, by variable. */
  public Map<Expression, Contrasts> contrasts() {
    return rules.contrasts();
  }

  /** Whether the variable has been coded as a factor. */
  public boolean isFactor(Expression variable) {
    return factors.contains(variable);
  }

  /** A covariate in any table as numbers, with dates in the unit that they have in the sample. */
  public double[] numbers(Column covariate) {
    DateUnit unit = dates.get(covariate.name());
    return unit == null ? covariate.numbers() : new DateColumn(covariate).numbers(unit);
  }

  double[] of(Expression call, Supplier<double[]> learn) {
    return learnt(byCall, call, learn);
  }

  List<String> orderOf(Expression factor, Supplier<List<String>> learn) {
    return learnt(orders, factor, learn);
  }

  /** Adds the column to the {@link #dates} if it is one of them. */
  void learnDates(String column) {
    if (rules.dates().isEmpty() && !dates.containsKey(column)) {
      new DateColumn(sample.column(column)).unit().ifPresent(unit -> dates.put(column, unit));
    }
  }

  void noteFactor(Expression variable) {
    factors.add(variable);
  }

  private static <T> T learnt(Map<String, T> byLabel, Expression source, Supplier<T> learn) {
    // Learning one may learn others, which computeIfAbsent forbids.
    T known = byLabel.get(source.label());
    if (known == null) {
      known = learn.get();
      byLabel.put(source.label(), known);
    }
    return known;
  }
}
