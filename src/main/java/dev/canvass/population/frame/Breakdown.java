package dev.canvass.population.frame;

import dev.canvass.table.Column;
import dev.canvass.table.Factor;
import java.util.List;

/**
 * A partition of the population into domains. A <em>cell</em> of it is one domain on one occasion.
 *
 * @param by its column, or empty for the whole population as one domain
 * @param domainOfRow for each row of the frame; empty for the whole population
 */
public record Breakdown(String by, List<String> domains, int occasions, int[] domainOfRow) {
  static Breakdown whole(int occasions) {
    return new Breakdown("", List.of(""), occasions, new int[0]);
  }

  static Breakdown of(Column column, int occasions) {
    Factor factor = column.factor();
    return new Breakdown(
        column.name(), factor.levels(), occasions, factor.codesAmong(factor.levels()));
  }

  public boolean isWhole() {
    return domainOfRow.length == 0;
  }

  public int domain(int frameRow) {
    return isWhole() ? 0 : domainOfRow[frameRow];
  }

  public int cells() {
    return domains.size() * occasions;
  }

  public int cell(int domain, int occasion) {
    return domain * occasions + occasion;
  }
}
