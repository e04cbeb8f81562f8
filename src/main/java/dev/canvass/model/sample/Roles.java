package dev.canvass.model.sample;

import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.input.InputException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which columns mean what. */
public record Roles(
    Formula formula,
    @Nullable String occasion,
    List<String> occasionOrder,
    @Nullable String unit,
    boolean panel,
    boolean perOccasion,
    SpreadFormula spread) {

  public Roles {
    for (String column :
        Stream.concat(spread.terms().columns().stream(), spread.grouping().stream()).toList()) {
      if (formula.responses().contains(column)) {
        throw new InputException(
            "The spread depends on the response \"%s\", which the population does not have. Use covariates, or transform the response."
                .formatted(column));
      }
    }
    if (panel && occasion != null && spread.grouping().contains(occasion)) {
      throw new InputException(
          "panel = true cannot be combined with a spread that groups by the occasion \"%s\": a unit must keep its level. Remove it from that term."
              .formatted(occasion));
    }
    if (formula.random().isEmpty()) {
      throw new InputException(
          "The formula \"%s\" has no random term. Add one, such as (1 | cluster) or (1 | area/cluster). Direct estimates alone need none if the sample is described under [design]."
              .formatted(formula.text()));
    }
    if (occasion == null && !occasionOrder.isEmpty()) {
      throw new InputException(
          "occasions gives an order, but occasion names no column. Set it, or remove the order.");
    }
    if (occasion == null && !perOccasion) {
      throw new InputException(
          "per_occasion is false, but occasion names no column. Set it, or remove per_occasion.");
    }
    if (panel && (unit == null || occasion == null)) {
      throw new InputException(
          "A panel follows units over occasions. Set both unit and occasion to their columns.");
    }
    if (panel && formula.groupingColumns().contains(occasion)) {
      throw new InputException(
          "panel = true cannot be combined with a random term that groups by the occasion \"%s\": a unit must keep its levels. Remove that term, or replace panel by the term (1 | %s) with per_occasion = false."
              .formatted(occasion, unit));
    }
  }

  /**
   * Returns the roles with the formula and the spread as they are fitted, and with all the
   * occasions if they are known.
   */
  Roles with(Formula fitted, SpreadFormula fittedSpread, List<String> occasions) {
    return new Roles(
        fitted,
        occasion,
        occasions.isEmpty() ? occasionOrder : occasions,
        unit,
        panel,
        perOccasion,
        fittedSpread);
  }

  /** The columns after a term's bar. */
  public List<String> grouping(int term) {
    return formula.random().get(term).grouping();
  }

  /** The columns of each term, and then those of the spread's levels if it has any. */
  public List<List<String>> groupings() {
    return Stream.concat(
            formula.random().stream().map(Formula.Bar::grouping),
            Stream.of(spread.grouping()).filter(columns -> !columns.isEmpty()))
        .toList();
  }

  /** The columns after any bar, the spread's too. */
  public List<String> groupingColumns() {
    return Stream.concat(formula.groupingColumns().stream(), spread.grouping().stream())
        .distinct()
        .toList();
  }

  /** The covariates of the formula and of the spread. */
  public List<String> covariates() {
    return Stream.concat(formula.covariates().stream(), spread.terms().columns().stream())
        .distinct()
        .toList();
  }

  boolean formulaHasOccasion() {
    return formula.covariates().contains(occasion) || formula.groupingColumns().contains(occasion);
  }

  /** Whether all terms group by the same columns, and the spread by no others. */
  public boolean hasOneGrouping() {
    return formula.random().stream().allMatch(term -> term.groupsBy(groupingColumns()));
  }

  /** Whether the labels of these columns hold the units' ids, which no shared output may show. */
  public boolean namesUnits(List<String> columns) {
    return unit != null && columns.contains(unit);
  }

  public List<String> withoutOccasion(List<String> columns) {
    return columns.stream().filter(column -> !column.equals(occasion)).toList();
  }

  /** Every column that the model reads. */
  public List<String> columns() {
    return Stream.of(
            groupingColumns().stream(),
            Stream.of(occasion, unit),
            covariates().stream(),
            formula.responses().stream())
        .flatMap(names -> names)
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  public Factor occasions(Table table) {
    return occasion == null
        ? Factor.constant("", table.rows())
        : table.column(occasion).occasions(occasionOrder);
  }
}
