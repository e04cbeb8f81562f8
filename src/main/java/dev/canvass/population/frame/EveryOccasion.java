package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Ordering;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Repeats a population without occasions for each of them. One that has them under another name
 * would count every unit several times, so its unused columns are searched for them.
 */
public final class EveryOccasion {
  private static final Pattern TIME =
      Pattern.compile("(?i)(.*[ ._])?(year|yr|wave|round|period|time|date|occasion|month|quarter)");
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

  private EveryOccasion() {}

  static Table of(
      Table table,
      List<String> needed,
      SampleTable sample,
      String occasion,
      Consumer<String> warnings) {
    List<String> occasions = sample.sample().layout().occasions();
    List<Column> used = needed.stream().map(table::column).toList();
    String lacks =
        "%s has no column \"%s\", so it stands for each of the %d occasions"
            .formatted(table.source(), occasion, occasions.size());
    StringBuilder warning =
        new StringBuilder(lacks + ": the same units, with the same covariates.");
    for (Column column : table.columns()) {
      Set<String> values =
          used.contains(column) ? Set.of() : column.labelsInFile(occasions.size()).orElse(Set.of());
      if (occasions.size() == 1 || values.size() != occasions.size()) {
        continue;
      }
      boolean same = values.equals(Set.copyOf(occasions));
      // Waves 1 and 2 have the codes of many another column, such as sex.
      if (TIME.matcher(column.name()).matches()
          || values.stream().allMatch(YEAR.asMatchPredicate())
          || (same && values.stream().anyMatch(value -> value.length() > 1))) {
        throw new InputException(
            "%s. But its column \"%s\" seems to hold occasions. Rename it if it does, with the sample's labels %s, and remove it if not."
                .formatted(lacks, column.name(), Spelling.list(occasions)));
      }
      if (same) {
        warning.append(
            " If \"%s\" holds the occasions, rename it, or each unit counts %d times."
                .formatted(column.name(), occasions.size()));
      }
    }
    warnings.accept(warning.toString());
    return repeated(table, sample);
  }

  /** Each row once for each occasion, unless the table has its own. */
  public static Table repeated(Table table, SampleTable sample) {
    String occasion = sample.roles().occasion();
    if (occasion == null || table.find(occasion).isPresent()) {
      return table;
    }
    List<String> occasions = sample.sample().layout().occasions();
    int[] firstRows =
        Arrays.stream(Ordering.groups(sample.sample().occasion(), occasions.size()))
            .flatMapToInt(rows -> Arrays.stream(rows).limit(1))
            .toArray();
    return table.crossedWith(sample.table().select(firstRows), occasion);
  }
}
