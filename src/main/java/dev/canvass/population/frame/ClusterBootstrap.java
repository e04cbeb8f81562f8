package dev.canvass.population.frame;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;

/**
 * The clusters that the frame does not list, by Rubin's (1981) Bayesian bootstrap. Each is a copy
 * of a listed one, with its sizes on all occasions, its covariates and its domains, and with an
 * effect of its own.
 *
 * <p>The listed clusters get Dirichlet(1, ..., 1) shares psi. One that was drawn with probability
 * pi stands for 1 / pi - 1 unlisted ones, so it is copied with probability proportional to psi (1 /
 * pi - 1). Under selection in proportion to size, pi = min(1, c size), with c such that n sum psi /
 * pi is the population's number of clusters.
 */
public final class ClusterBootstrap {
  private static final int MOST_SHOWN = 5;

  /** The listed clusters with none of their units sampled. */
  public final Listing templates;

  private final int clusters;
  private final boolean proportional;
  private final double[] sizes;

  public ClusterBootstrap(
      SamplingFrame frame,
      SampleTable sample,
      FrameSettings settings,
      Listing listing,
      Consumer<String> warnings) {
    if (!sample.roles().hasOneGrouping()
        || frame.groups().columns().stream()
            .anyMatch(column -> column.equals(sample.roles().occasion()))) {
      throw new InputException(
          "Unknown cluster sizes (clusters under [population]) cannot be combined with random terms, in the formula or the spread, that group by different columns or by the occasion, as %s do: nothing tells which levels the unlisted clusters lie in. List the whole population, or keep one grouping."
              .formatted(
                  Spelling.list(
                      sample.roles().groupings().stream()
                          .map(columns -> String.join(":", columns))
                          .distinct()
                          .toList())));
    }
    if (sample.sample().layout().isStructured()) {
      throw new InputException(
          "Unknown cluster sizes (clusters under [population]) cannot be combined with a spatial"
              + " term: nothing tells where the unlisted clusters lie. List the whole population,"
              + " or remove the structure.");
    }
    this.clusters = settings.clusters();
    this.proportional = settings.proportional();
    this.sizes =
        Arrays.stream(frame.groupSizes()).mapToDouble(each -> Arrays.stream(each).sum()).toArray();
    String source = frame.table().source();
    if (clusters < sizes.length) {
      throw new InputException(
          "clusters is %d, but %s lists %d. Give the number in the whole population, the listed ones included."
              .formatted(clusters, source, sizes.length));
    }
    requireEveryOccasion(frame, sample.sample().layout(), warnings);
    int unsampled = sizes.length - sample.sample().clusters().size();
    if (unsampled > 0 && clusters > sizes.length) {
      warnings.accept(
          "%s lists %d clusters that have no sampled unit. Like the others, they are taken as drawn at random, to stand for those not listed."
              .formatted(source, unsampled));
    }
    if (frame.breakdowns().stream().skip(1).anyMatch(breakdown -> !frame.isByGroup(breakdown))) {
      warnings.accept(
          "The domains' sizes are estimated from the listed clusters, and a domain that none of"
              + " them touches is missing from the results.");
    }
    Members members = listing.members();
    this.templates =
        frame.isCensus()
            ? new Listing(
                new Members(members.waves(), members.frameRows(), new int[0], new double[0]),
                listing.design())
            : CellListing.unsampled(frame, sample, settings);
  }

  public int clusters() {
    return clusters;
  }

  /** How many copies each listed cluster has at one draw. */
  public int[] copies(long seed, int draw) {
    RandomGenerator random = new RandomStream(seed, RandomStream.Purpose.CLUSTER_SIZES, draw);
    double[] shares = new double[sizes.length];
    Arrays.setAll(shares, k -> proportional && sizes[k] == 0 ? 0 : random.nextExponential());
    int[] copies = new int[sizes.length];
    if (clusters == sizes.length) {
      return copies;
    }
    if (proportional) {
      double rate = selectionRate(shares);
      Arrays.setAll(shares, k -> shares[k] * (standsFor(k, rate) - 1));
    }
    DiscreteSampler donors = GuideTableDiscreteSampler.of(random::nextLong, shares);
    for (int copy = sizes.length; copy < clusters; copy++) {
      copies[donors.sample()]++;
    }
    return copies;
  }

  /**
   * Solves for the constant c of the selection probabilities. The first step takes no pi as capped
   * at 1, and every step stays at or below the solution.
   */
  private double selectionRate(double[] shares) {
    double target = Vectors.sum(shares, 0, shares.length) * clusters / sizes.length;
    double rate = 0;
    while (true) {
      double certain = 0;
      double inverse = 0;
      for (int k = 0; k < sizes.length; k++) {
        if (sizes[k] * rate >= 1) {
          certain += shares[k];
        } else if (sizes[k] > 0) {
          inverse += shares[k] / sizes[k];
        }
      }
      double next = inverse / (target - certain);
      if (next <= rate) {
        return rate;
      }
      rate = next;
    }
  }

  private double standsFor(int cluster, double rate) {
    return sizes[cluster] == 0 ? 1 : 1 / Math.min(1, rate * sizes[cluster]);
  }

  /**
   * Checks that each listed cluster has a row on every occasion. A size that was left out because
   * it is unknown would shrink that occasion's population.
   */
  private static void requireEveryOccasion(
      SamplingFrame frame, Layout layout, Consumer<String> warnings) {
    boolean[][] listed = new boolean[frame.groups().count()][frame.occasions()];
    for (int row = 0; row < frame.group().length; row++) {
      listed[frame.group()[row]][frame.occasion()[row]] = true;
    }
    List<String> gaps = new ArrayList<>();
    for (int k = 0; k < listed.length; k++) {
      for (int j = 0; j < frame.occasions(); j++) {
        if (!listed[k][j]) {
          gaps.add(Spelling.quote(frame.groups().labels().get(k)) + layout.during(j));
        }
      }
    }
    if (gaps.isEmpty()) {
      return;
    }
    String text =
        "%s has no row for cluster %s%s."
            .formatted(
                frame.table().source(),
                String.join(", ", gaps.subList(0, Math.min(gaps.size(), MOST_SHOWN))),
                gaps.size() == 1 ? "" : " (%d gaps in all)".formatted(gaps.size()));
    if (!frame.isCensus()) {
      throw new InputException(
          text
              + " Unknown sizes are drawn jointly over occasions, so give each listed cluster's"
              + " size on every occasion, and 0 where it did not exist.");
    }
    warnings.accept(text + " Such clusters, and their copies, are taken not to exist then.");
  }
}
