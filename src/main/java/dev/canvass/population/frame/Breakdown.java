package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A partition of the population into domains. A <em>cell</em> of it is one domain on one occasion.
 *
 * @param by its columns with colons between, or empty for the whole population as one domain
 * @param domainOfRow the domain of each row of its table; empty for the whole population
 * @param crossed if it has several columns, the breakdown by each
 */
public record Breakdown(
    String by, List<String> domains, int occasions, int[] domainOfRow, List<Breakdown> crossed) {
  /** The domain of the rows that have no label. */
  static final String MISSING = "(missing)";

  public static Breakdown whole(int occasions) {
    return new Breakdown("", List.of(""), occasions, new int[0], List.of());
  }

  /** Its domains are the combinations that the table has. */
  public static Breakdown of(Table table, List<String> by, int occasions) {
    List<String> columns = by.stream().map(name -> table.column(name).name()).toList();
    if (columns.size() == 1) {
      Factor factor = labels(table, columns.get(0));
      return new Breakdown(
          columns.get(0),
          factor.levels(),
          occasions,
          factor.codesAmong(factor.levels()),
          List.of());
    }
    Levels levels = Levels.of(columns, table.rows(), name -> labels(table, name));
    Set<String> seen = new HashSet<>();
    for (String label : levels.labels()) {
      if (!seen.add(label)) {
        throw new InputException(
            "Two domains of %s in %s would both be called \"%s\". Take the colons out of their labels."
                .formatted(Spelling.list(columns), table.source(), label));
      }
    }
    return new Breakdown(
        String.join(":", columns),
        levels.labels(),
        occasions,
        levels.codes(),
        columns.stream().map(column -> of(table, List.of(column), occasions)).toList());
  }

  private static Factor labels(Table table, String name) {
    Column column = table.column(name);
    if (IntStream.range(0, table.rows()).noneMatch(column::isMissing)) {
      return column.factor();
    }
    List<String> levels = new ArrayList<>();
    int[] codes =
        table.codes(
            name,
            -1,
            cells -> {
              Factor present = cells.factor();
              levels.addAll(present.levels());
              return present.codesAmong(levels);
            });
    if (!levels.contains(MISSING)) {
      levels.add(MISSING);
    }
    int missing = levels.indexOf(MISSING);
    Arrays.setAll(codes, row -> codes[row] < 0 ? missing : codes[row]);
    return Factor.coded(levels, codes);
  }

  /** The breakdown of other rows, each of which has the domain of the given row of this one. */
  Breakdown over(int[] like) {
    return isWhole()
        ? this
        : new Breakdown(
            by,
            domains,
            occasions,
            Vectors.pick(domainOfRow, like),
            crossed.stream().map(part -> part.over(like)).toList());
  }

  /** The domains that have rows, ascending. A slice of a census may lack some. */
  public int[] domainsWithRows() {
    BitSet found = new BitSet();
    found.set(0, isWhole());
    Arrays.stream(domainOfRow).forEach(found::set);
    return found.stream().toArray();
  }

  Breakdown withOwnDomains() {
    int[] own = domainsWithRows();
    return new Breakdown(
        by,
        Arrays.stream(own).mapToObj(domains::get).toList(),
        occasions,
        Arrays.stream(domainOfRow).map(domain -> Arrays.binarySearch(own, domain)).toArray(),
        crossed);
  }

  public List<String> columns() {
    return isWhole()
        ? List.of()
        : crossed.isEmpty() ? List.of(by) : crossed.stream().map(Breakdown::by).toList();
  }

  /** Each domain's label in each column. */
  public List<List<String>> keys() {
    List<Breakdown> parts = crossed.isEmpty() ? List.of(this) : crossed;
    List<int[]> places = parts.stream().map(part -> within(part).orElseThrow()).toList();
    return IntStream.range(0, domains.size())
        .mapToObj(
            domain ->
                IntStream.range(0, parts.size())
                    .mapToObj(c -> parts.get(c).domains.get(places.get(c)[domain]))
                    .toList())
        .toList();
  }

  /** Each domain's domain in another breakdown of the table, if each lies in just one. */
  public Optional<int[]> within(Breakdown other) {
    int[] outer = new int[domains.size()];
    Arrays.fill(outer, other.isWhole() ? 0 : -1);
    for (int row = 0; row < other.domainOfRow.length; row++) {
      if (outer[domain(row)] >= 0 && outer[domain(row)] != other.domain(row)) {
        return Optional.empty();
      }
      outer[domain(row)] = other.domain(row);
    }
    return Optional.of(outer);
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
