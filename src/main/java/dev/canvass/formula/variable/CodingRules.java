package dev.canvass.formula.variable;

import dev.canvass.data.table.time.DateUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What is settled about a formula's variables before the sample is read.
 *
 * @param contrasts those that the user chose, by variable
 * @param dates the columns that a stored fit read as dates; empty if the sample is to tell
 */
public record CodingRules(
    Map<Expression, Contrasts> contrasts, Optional<Map<String, DateUnit>> dates) {
  public static final CodingRules DEFAULT = new CodingRules(Map.of(), Optional.empty());

  /** Among the contrasts, it stands for every unordered factor that has none of its own. */
  public static final Expression OTHER_FACTORS = new Expression.Name(".");

  public CodingRules with(Expression variable, Contrasts chosen) {
    Map<Expression, Contrasts> all = new LinkedHashMap<>(contrasts);
    all.put(variable, chosen);
    return new CodingRules(Collections.unmodifiableMap(all), dates);
  }

  public CodingRules withDates(Map<String, DateUnit> units) {
    return new CodingRules(contrasts, Optional.of(Map.copyOf(units)));
  }
}
