package dev.canvass.population.frame;

import dev.canvass.data.table.Table;
import dev.canvass.model.added.RowLabels;
import dev.canvass.model.sample.SampleTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the domains in which the population lists the sampled clusters or units.
 *
 * @param keys the columns that tell a cluster or a unit; a unit's id is the last
 */
public record SampledDomains(List<String> keys, String column)
    implements PopulationScan<HashSet<List<String>>> {
  /** Each sampled key's labels, followed by a domain that the part has for it. */
  @Override
  public HashSet<List<String>> of(Table part, SampleTable sample) {
    String last = keys.get(keys.size() - 1);
    Set<String> sampled = new HashSet<>();
    RowLabels.forEach(List.of(last), sample.all().table(), (key, rows) -> sampled.add(key.get(0)));
    int[] codes = part.codes(last, -1, cells -> cells.codesAmong(List.copyOf(sampled)));
    HashSet<List<String>> found = new HashSet<>();
    RowLabels.forEach(
        Stream.concat(keys.stream(), Stream.of(column)).toList(),
        part.select(IntStream.range(0, codes.length).filter(row -> codes[row] >= 0).toArray()),
        (labels, rows) -> found.add(labels));
    return found;
  }
}
