package dev.canvass.model.added;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.model.response.ResponseScale;
import java.util.List;
import java.util.Map;

/**
 * All that an adaptive fit adds to the written model. It is fixed before sampling, and it is
 * microdata, since a knot lies between two units' values.
 *
 * @param made false if the model is fitted as it is written
 * @param scales by the names of the responses whose stated scale does not fit
 * @param groupings the columns of each added random intercept
 * @param spreadByArea whether each of the {@link AddedColumns#areas} has a variance of its own
 * @param leftOut a sentence for each part that could not be added
 */
public record Additions(
    boolean made,
    Map<String, LearntScale> scales,
    List<DomainLookup> lookups,
    List<List<String>> groupings,
    AddedColumns columns,
    boolean spreadByArea,
    List<String> leftOut) {
  public static final Additions NONE =
      new Additions(false, Map.of(), List.of(), List.of(), AddedColumns.NONE, false, List.of());

  /** A table with the columns of domains that the population tells. */
  public Table completed(Table table) {
    return DomainLookup.addAll(lookups, table);
  }

  public ResponseScale applyTo(ResponseScale stated) {
    LearntScale learnt = scales.get(stated.name());
    return learnt == null ? stated : learnt.applyTo(stated);
  }

  public Formula applyTo(Formula formula) {
    return formula.withAdded(groupings, columns.predictor() == null ? List.of() : columns.areas());
  }

  public SpreadFormula applyTo(SpreadFormula stated) {
    return spreadByArea
        ? new SpreadFormula(stated.text(), stated.terms(), columns.areas())
        : stated;
  }
}
