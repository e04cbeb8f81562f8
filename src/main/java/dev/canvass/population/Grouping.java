package dev.canvass.population;

import dev.canvass.table.Column;
import dev.canvass.table.Factor;
import java.util.List;

/**
 * A partition of the population into domains. A <em>cell</em> of it is one domain on one occasion.
 *
 * @param by its column, or empty for the whole population as one domain
 * @param domainOfRow for each row of the frame; empty for the whole population
 */
public record Grouping(String by, List<String> domains, int occasions, int[] domainOfRow) {
  static Grouping whole(int occasions) {
    return new Grouping("", List.of(""), occasions, new int[0]);
  }

  static Grouping of(Column column, int occasions) {
    Factor factor = column.factor();
    return new Grouping(
        column.name(), factor.levels(), occasions, factor.codesAmong(factor.levels()));
  }

  boolean isWhole() {
    return domainOfRow.length == 0;
  }

  int domain(int frameRow) {
    return isWhole() ? 0 : domainOfRow[frameRow];
  }

  int cells() {
    return domains.size() * occasions;
  }

  int cell(int domain, int occasion) {
    return domain * occasions + occasion;
  }
}
