package dev.canvass.population;

import dev.canvass.input.InputException;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Spelling;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The population, matched with the sample and ready to be filled in. */
public final class Population {
  final SampleTable sample;
  final Frame frame;
  final Listing listing;
  final Quantities quantities;
  final @Nullable ClusterBootstrap bootstrap;

  /** Whether the sum over a group of units can be drawn at once. */
  final boolean linear;

  /** {@code [grouping][sample row]}; empty for a grouping that the sample cannot be placed in. */
  final int[][] sampleDomains;

  /** Checks the list of the population against the sample and the requests. */
  public Population(
      Table table,
      FrameSettings settings,
      SampleTable sample,
      List<Request> requests,
      Consumer<String> warnings) {
    this.sample = sample;
    List<String> by = requests.stream().map(Request::by).filter(Objects::nonNull).toList();
    this.frame = Frame.of(table, settings, sample, by, warnings);
    this.quantities = new Quantities(sample.sample().layout(), requests, frame);
    this.linear =
        quantities.areLinear()
            && sample.sample().scales().stream().allMatch(ResponseScale::isLinear);
    if (settings.means()) {
      requireMeansSuffice();
    }
    this.listing =
        frame.isCensus()
            ? Census.list(frame, sample, warnings)
            : Cells.list(frame, sample, settings, warnings);
    this.bootstrap =
        settings.clusters() == 0
            ? null
            : new ClusterBootstrap(frame, sample, settings, listing, warnings);
    int[] frameRows = listing.members().frameRowsOfSample(sample.sample().rows());
    this.sampleDomains =
        frame.groupings().stream()
            .map(grouping -> place(grouping, frameRows, warnings))
            .toArray(int[][]::new);
  }

  /** The listed units of each sampled cluster, as {@code [cluster][occasion]}. */
  public long[][] sampledClusterSizes() {
    return Arrays.copyOf(frame.clusterSizes(), sample.sample().clusters().size());
  }

  /** How many clusters and domains there are, and how many of them are sampled. */
  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    long listed =
        Arrays.stream(frame.clusterSizes()).filter(sizes -> Arrays.stream(sizes).sum() > 0).count();
    lines.add(
        counted(
                "Clusters",
                sample.sample().clusters().size(),
                bootstrap == null ? listed : bootstrap.clusters())
            + (bootstrap == null ? "" : " Unknown sizes are drawn by Bayesian bootstrap."));
    for (int g = 1; g < sampleDomains.length; g++) {
      Grouping grouping = frame.groupings().get(g);
      String what = "Domains by " + grouping.by();
      lines.add(
          sampleDomains[g].length == 0
              ? "%s: %d. The sample does not say which of them it covers."
                  .formatted(what, grouping.domains().size())
              : counted(
                  what,
                  Arrays.stream(sampleDomains[g]).distinct().count(),
                  grouping.domains().size()));
      if (!grouping.by().equals(sample.roles().cluster())
          && !sample.roles().covariates().contains(grouping.by())) {
        lines.add(
            "The model gives %s no effect of its own, so those intervals are too short if its domains differ in ways that the terms miss."
                .formatted(grouping.by()));
      }
    }
    if (listing.members().sampleRows().length == 0) {
      lines.add("The census is not linked to the sample: every unit is predicted.");
    }
    return lines;
  }

  /** The units in each {@code [grouping][cell]}, when the listed clusters have so many copies. */
  double[][] sizes(int[] copies) {
    double[][] sizes = new double[frame.groupings().size()][];
    for (int g = 0; g < sizes.length; g++) {
      Grouping grouping = frame.groupings().get(g);
      boolean copied = !grouping.by().equals(sample.roles().cluster());
      sizes[g] = new double[grouping.cells()];
      for (int row = 0; row < frame.cluster().length; row++) {
        sizes[g][grouping.cell(grouping.domain(row), frame.occasion()[row])] +=
            frame.count(row) * (copied ? 1.0 + copies[frame.cluster()[row]] : 1);
      }
    }
    return sizes;
  }

  private static String counted(String what, long sampled, long all) {
    return "%s: %d sampled, %d unsampled.".formatted(what, sampled, all - sampled);
  }

  private void requireMeansSuffice() {
    String remedy =
        " List the population's units, or cells whose units share their covariate values.";
    for (ResponseScale scale : sample.sample().scales()) {
      if (!scale.isLinear()) {
        throw new InputException(
            "Covariate means cannot be used with \"%s\" (%s): its mean over a cell depends on each unit's covariates.%s"
                .formatted(scale.name(), scale.describe(), remedy));
      }
    }
    if (!linear) {
      throw new InputException(
          "Covariate means give only the statistics mean and total; the others depend on each"
              + " unit's covariates."
              + remedy);
    }
    List<String> terms = new ArrayList<>(sample.fixed().nonlinearNames());
    terms.addAll(sample.random().nonlinearNames());
    if (!terms.isEmpty()) {
      throw new InputException(
          "Covariate means do not give the mean of %s. Make such a term a column of its own in both files, with its mean in the population's."
              .formatted(Spelling.list(terms)));
    }
  }

  /** Each sampled row's domain: by its link to the frame, else its own column, else its cluster. */
  private int[] place(Grouping grouping, int[] frameRows, Consumer<String> warnings) {
    if (grouping.isWhole()) {
      return new int[frameRows.length];
    }
    Optional<Column> own = sample.table().find(grouping.by());
    if (frameRows[0] != Members.NONE) {
      int[] domains = Arrays.stream(frameRows).map(grouping::domain).toArray();
      own.ifPresent(column -> warnOfOtherDomains(column, grouping, domains, warnings));
      return domains;
    }
    if (own.isPresent()) {
      int[] domains = own.get().codesAmong(grouping.domains());
      for (int row = 0; row < domains.length; row++) {
        if (domains[row] < 0) {
          throw own.get()
              .problem(
                  row,
                  "is a domain that %s does not have. %s"
                      .formatted(
                          frame.table().source(),
                          Spelling.suggest(own.get().text(row), grouping.domains())));
        }
      }
      return domains;
    }
    int[] ofCluster = new int[frame.clusters().size()];
    IntStream.range(0, frame.cluster().length)
        .forEach(row -> ofCluster[frame.cluster()[row]] = grouping.domain(row));
    boolean nested =
        IntStream.range(0, frame.cluster().length)
            .allMatch(row -> ofCluster[frame.cluster()[row]] == grouping.domain(row));
    return nested
        ? Arrays.stream(sample.sample().cluster()).map(cluster -> ofCluster[cluster]).toArray()
        : new int[0];
  }

  private void warnOfOtherDomains(
      Column column, Grouping grouping, int[] domains, Consumer<String> warnings) {
    int[] differing =
        IntStream.range(0, domains.length)
            .filter(row -> !column.isMissing(row))
            .filter(
                row ->
                    !Labels.canonical(column.text(row))
                        .equals(grouping.domains().get(domains[row])))
            .toArray();
    if (differing.length > 0) {
      warnings.accept(
          "%d sampled units have another \"%s\" in %s than in the sample, first at the sample's row %d. The population's is used."
              .formatted(
                  differing.length,
                  grouping.by(),
                  frame.table().source(),
                  sample.table().rowNumber(differing[0])));
    }
  }
}
