package dev.canvass.population;

import dev.canvass.survey.Sample;
import dev.canvass.survey.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The list of the population, checked against the sample.
 *
 * @param clusters the sampled clusters, in the sample's order, and then the others
 * @param counts each row's number of units; empty for a census
 * @param groupings the whole population, then each column of domains
 */
record Frame(
    Table table,
    List<String> clusters,
    int[] cluster,
    int[] occasion,
    int[] counts,
    List<Grouping> groupings) {
  private static final int MOST_IN_CELL = 2_000_000_000;

  static Frame of(
      Table table,
      FrameSettings settings,
      SampleTable sample,
      List<String> by,
      Consumer<String> warnings) {
    Column clusterColumn = table.column(sample.roles().cluster());
    List<String> clusters = clusters(table, clusterColumn, sample, warnings);
    int[] occasion = sample.occasionsOf(table);
    sample.fixed().check(table);
    sample.random().check(table);
    int occasions = sample.sample().layout().occasions().size();
    List<Grouping> groupings = new ArrayList<>(List.of(Grouping.whole(occasions)));
    by.stream()
        .map(Labels::tidy)
        .distinct()
        .map(table::column)
        .forEach(column -> groupings.add(Grouping.of(column, occasions)));
    int[] counts = settings.count() == null ? new int[0] : counts(table.column(settings.count()));
    Frame frame =
        new Frame(table, clusters, clusterColumn.codesAmong(clusters), occasion, counts, groupings);
    frame.requireRoom(sample);
    return frame;
  }

  boolean isCensus() {
    return counts.length == 0;
  }

  int count(int row) {
    return isCensus() ? 1 : counts[row];
  }

  int occasions() {
    return groupings.get(0).occasions();
  }

  /** The number of units as {@code [cluster][occasion]}. */
  long[][] clusterSizes() {
    long[][] sizes = new long[clusters.size()][occasions()];
    for (int row = 0; row < cluster.length; row++) {
      sizes[cluster[row]][occasion[row]] += count(row);
    }
    return sizes;
  }

  private static List<String> clusters(
      Table table, Column column, SampleTable sample, Consumer<String> warnings) {
    List<String> sampled = sample.sample().clusters();
    Set<String> others = new LinkedHashSet<>(column.factor().levels());
    Column sampleColumn = sample.table().column(sample.roles().cluster());
    int[] sampleCluster = sample.sample().cluster();
    for (int row = 0; row < sampleCluster.length; row++) {
      String label = sampled.get(sampleCluster[row]);
      if (!others.contains(label)) {
        throw sampleColumn.problem(
            row,
            "is a sampled cluster that %s does not list. %s"
                .formatted(
                    table.source(),
                    Labels.lookalike(label, others)
                        .map(near -> "It has \"" + near + "\": write the id the same way in both.")
                        .orElse(
                            "The population includes the sample: add the cluster, or correct the"
                                + " id.")));
      }
    }
    sampled.forEach(others::remove);
    for (String total : others.stream().filter(Labels::isTotal).toList()) {
      warnings.accept(
          "%s has the cluster \"%s\", which counts as unsampled. If its rows are totals of others, remove them."
              .formatted(table.source(), total));
    }
    Set<String> loose = sampled.stream().map(Labels::loose).collect(Collectors.toSet());
    List<String> suspects =
        others.stream().filter(label -> loose.contains(Labels.loose(label))).toList();
    if (!suspects.isEmpty()) {
      warnings.accept(
          "In %s, these clusters differ from sampled ones only by zero padding, case or spaces, and count as unsampled: %s. If they are the same, write each id one way."
              .formatted(table.source(), Spelling.list(suspects)));
    }
    return Stream.concat(sampled.stream(), others.stream()).toList();
  }

  private static int[] counts(Column column) {
    column.requireComplete();
    double[] numbers = column.numbers();
    for (int row = 0; row < numbers.length; row++) {
      if (numbers[row] < 0 || numbers[row] != Math.rint(numbers[row])) {
        throw column.problem(
            row,
            "is %s, and a count of units is a whole number from 0. Correct it."
                .formatted(numbers[row] < 0 ? "negative" : "fractional"));
      }
      if (numbers[row] > MOST_IN_CELL) {
        throw column.problem(
            row,
            "is over the limit of "
                + MOST_IN_CELL
                + " units in a cell. Correct it, or split the cell.");
      }
    }
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  private void requireRoom(SampleTable sampleTable) {
    Sample sample = sampleTable.sample();
    long[][] sizes = clusterSizes();
    int[][] sampled = new int[sample.clusters().size()][occasions()];
    for (int row = 0; row < sample.rows(); row++) {
      sampled[sample.cluster()[row]][sample.occasion()[row]]++;
    }
    for (int row = 0; row < sample.rows(); row++) {
      int k = sample.cluster()[row];
      int j = sample.occasion()[row];
      if (sampled[k][j] > sizes[k][j]) {
        throw sampleTable
            .table()
            .column(sampleTable.roles().cluster())
            .problem(
                row,
                "has %d sampled units%s, but %s holds only %d. The population includes the sample: %s."
                    .formatted(
                        sampled[k][j],
                        sample.layout().during(j),
                        table.source(),
                        sizes[k][j],
                        isCensus()
                            ? "add the missing rows, or if rows are cells, set count to the column"
                                + " of their sizes"
                            : "correct the count"));
      }
    }
  }
}
