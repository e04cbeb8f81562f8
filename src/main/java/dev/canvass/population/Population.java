package dev.canvass.population;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.frame.AreaListing;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.CellListing;
import dev.canvass.population.frame.CensusListing;
import dev.canvass.population.frame.ClusterBootstrap;
import dev.canvass.population.frame.CountScale;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.SampleDomains;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The population, matched with the sample and ready to be filled in. */
public final class Population {
  public final Inquiry inquiry;
  public final SampleTable sample;
  public final FrameSettings settings;
  public final SamplingFrame frame;
  public final Listing listing;
  public final Quantities quantities;

  public final @Nullable ClusterBootstrap bootstrap;

  /** For each breakdown, the {@link SampleDomains} of all the sample's rows. */
  public final int[][] sampleDomains;

  /** In an area-level model, the {@link AreaListing#match direct estimates} of the frame's rows. */
  public final int[] directEstimates;

  /**
   * The number of slices that the whole population is filled in by. A population in memory is a
   * single slice.
   */
  public final int slices;

  /** Checks a list of the population against the sample and the requests. */
  public Population(Table table, Inquiry inquiry, Consumer<String> warnings) {
    this(inquiry.rules().frame(table, warnings), 1, inquiry, warnings);
  }

  /**
   * Checks a frame against the sample and the requests. A streamed census's frame is its excerpt.
   */
  public Population(SamplingFrame frame, int slices, Inquiry inquiry, Consumer<String> warnings) {
    this.inquiry = inquiry;
    this.sample = inquiry.sample();
    this.settings = inquiry.settings();
    this.frame = frame;
    this.slices = slices;
    boolean areaLevel = sample.sample().layout().areaLevel();
    this.quantities = inquiry.quantities(frame);
    if (areaLevel && !quantities.areLinear()) {
      throw new InputException(
          "Area-level responses give only the statistics mean, total and ratio, since they tell"
              + " nothing of an area's units. For a share or a Gini coefficient, make its direct"
              + " estimate the response.");
    }
    this.directEstimates = areaLevel ? AreaListing.match(frame, sample, warnings) : new int[0];
    requireWholeUnits();
    if (settings.means()) {
      requireMeansSuffice();
    }
    this.listing =
        frame
            .dropped()
            .explaining(
                () ->
                    frame.isCensus()
                        ? CensusListing.list(frame, sample, warnings)
                        : CellListing.list(frame, sample, settings, warnings));
    this.bootstrap =
        settings.clusters() == 0
            ? null
            : new ClusterBootstrap(frame, sample, settings, listing, warnings);
    SampleDomains domains = new SampleDomains(frame, sample, listing.members(), warnings);
    this.sampleDomains = frame.breakdowns().stream().map(domains::in).toArray(int[][]::new);
  }

  private Population(Inquiry inquiry, SamplingFrame frame, Listing listing, int slices) {
    this.inquiry = inquiry;
    this.sample = inquiry.sample();
    this.settings = inquiry.settings();
    this.frame = frame;
    this.listing = listing;
    this.slices = slices;
    this.quantities = inquiry.quantities(frame);
    this.bootstrap = null;
    this.sampleDomains = new int[0][];
    this.directEstimates = new int[0];
  }

  /** One slice of a streamed census that has passed its checks, for the fill-in alone. */
  public static Population ofSlice(
      Inquiry inquiry, SamplingFrame frame, Listing listing, int slices) {
    return new Population(inquiry, frame, listing, slices);
  }

  /** Whether the frame and the listing are only a part of the population. */
  public boolean isStreamed() {
    return slices > 1 || !frame.table().isWhole();
  }

  /** The {@link #sampleDomains} of the fitted rows alone. */
  public int[] fittedDomains(int breakdown) {
    int[] domains = sampleDomains[breakdown];
    return domains.length == 0 ? domains : Vectors.pick(domains, sample.all().fitted());
  }

  /** Whether every statistic is linear in normal values. */
  public boolean isLinear() {
    return quantities.areLinear()
        && sample.sample().scales().stream().allMatch(ResponseScale::isLinear);
  }

  /** Whether the sampled units are found among the listed ones, and so are not filled in. */
  public boolean keepsSampledValues() {
    return frame.includesSample() && listing.members().sampleRows().length > 0;
  }

  /** The listed units of each sampled cluster, as {@code [cluster][occasion]}. */
  public double[][] sampledClusterSizes() {
    return Arrays.copyOf(
        frame.levelSizes(sample.sample().clusterTerm()), sample.sample().clusters().size());
  }

  /** The members in each {@code [breakdown][cell]} of the list itself. */
  public double[][] listedSizes() {
    return sizes(new int[frame.groups().count()]);
  }

  /** Names a cell for messages, as in "state North on occasion 1983". */
  public String cellName(int breakdown, int cell) {
    Breakdown domains = frame.breakdowns().get(breakdown);
    return (domains.isWhole()
            ? "the whole population"
            : domains.by() + " " + domains.domains().get(cell / domains.occasions()))
        + quantities.layout.during(cell % domains.occasions());
  }

  /**
   * The members in each {@code [breakdown][cell]}, when each listed cluster has the given number of
   * copies.
   */
  public double[][] sizes(int[] copies) {
    double[][] sizes = new double[frame.breakdowns().size()][];
    for (int g = 0; g < sizes.length; g++) {
      Breakdown breakdown = frame.breakdowns().get(g);
      boolean copied = !frame.isByGroup(breakdown);
      sizes[g] = new double[breakdown.cells()];
      for (int row = 0; row < frame.group().length; row++) {
        sizes[g][breakdown.cell(breakdown.domain(row), frame.occasion()[row])] +=
            frame.members(row) * (copied ? 1.0 + copies[frame.group()[row]] : 1);
      }
    }
    return sizes;
  }

  private void requireWholeUnits() {
    if (quantities.needsValues() && (frame.hasFractions() || frame.scale().isRelative())) {
      throw new InputException(
          "Quantiles, thresholds from the median, Gini coefficients, quintile share ratios and custom statistics cannot be combined with %s, since they need whole units. %s, or leave those estimates out."
              .formatted(
                  frame.scale().isRelative() ? "counts that are shares" : "fractional counts",
                  frame.scale().isRelative()
                      ? "Give each cell's number of units"
                      : "Round the counts"));
    }
    for (ResponseScale scale : sample.sample().scales()) {
      if (frame.scale().isRelative() && !scale.hasResidual() && !scale.family().support().whole()) {
        throw new InputException(
            "The %s family is filled in unit by unit, so it cannot be combined with counts that are shares. Give each cell's number of units."
                .formatted(scale.family().name()));
      }
    }
    if (frame.scale().isRelative() && settings.byUnits()) {
      throw new InputException(
          "large_cells = \"units\" cannot be combined with counts that are shares. Give each cell's"
              + " number of units, or remove it.");
    }
    if (frame.scale() == CountScale.SHARES
        && inquiry.requests().stream()
            .anyMatch(request -> request.indicator().equals(Indicator.Sum.TOTAL))) {
      throw new InputException(
          "A total needs the population's size, and the counts of %s are shares. Give each cell's number of units, or leave the totals out."
              .formatted(frame.table().source()));
    }
    if (!quantities.areLinear()
        && sample.sample().isAggregated()
        && frame.includesSample()
        && !frame.isCensus()) {
      throw new InputException(
          "Rows of trials give only the statistics mean, total and ratio. The first two are the"
              + " share and the number of successes. Leave the other estimates out.");
    }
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
    if (!quantities.areLinear()) {
      throw new InputException(
          "Covariate means give only the statistics mean, total and ratio; the others depend on"
              + " each unit's covariates."
              + remedy);
    }
    List<String> ofSpread =
        sample.spread().measurements().stream().filter(sample.measurements()::contains).toList();
    if (!ofSpread.isEmpty()) {
      throw new InputException(
          "Covariate means cannot be combined with a spread that varies with %s: a cell's variance depends on each unit's value.%s"
              .formatted(Spelling.list(ofSpread), remedy));
    }
    List<String> terms = sample.nonlinearColumns();
    if (!terms.isEmpty()) {
      throw new InputException(
          "Covariate means do not give the mean of %s. Make such a term a column of its own in both files, with its mean in the population's."
              .formatted(Spelling.list(terms)));
    }
  }
}
