package dev.canvass.fit.disclosure;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Quantities;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/** The units and the respondents to one response in each cell of one breakdown. */
final class CellRespondents {
  private static final int ROWS_AT_ONCE = 16_384;

  /** The population's units, but for those without members, which enter no statistic. */
  final double[] units;

  /** Those of them whose observed values the fill-in keeps. */
  final double[] kept;

  /** The fit's respondents, whether or not they are found among the population's units. */
  final double[] fitted;

  /** The cells that have a unit which the fit predicts without any isolated respondent. */
  final BitSet predictedFromOthers = new BitSet();

  private final double[] sums;
  private final Population population;
  private final Sample sample;
  private final Breakdown domains;
  private final int response;

  /**
   * @param response or {@link Quantities#ALL_RESPONSES}, to which every sampled row responds
   */
  CellRespondents(
      Population population, int breakdown, int response, WithheldCoefficients coefficients) {
    this.population = population;
    this.sample = population.sample.sample();
    this.domains = population.frame.breakdowns().get(breakdown);
    this.response = response;
    this.units = new double[domains.cells()];
    this.kept = new double[units.length];
    this.fitted = new double[units.length];
    this.sums = new double[units.length];
    countListed();
    int[] domain = population.fittedDomains(breakdown);
    for (int row = 0; row < domain.length; row++) {
      if (domain[row] >= 0 && responds(row)) {
        int cell = domains.cell(domain[row], sample.occasion()[row]);
        fitted[cell] += isOfAllResponses() ? sample.unitsIn(row) : sample.trials(response, row);
        sums[cell] += isOfAllResponses() ? Double.NaN : sample.y()[response][row];
      }
    }
    Layout layout = sample.layout();
    for (int occasion = 0; occasion < domains.occasions(); occasion++) {
      findPredictedFromOthers(
          occasion,
          isOfAllResponses()
              ? Optional.empty()
              : coefficients.spanOfOthers(layout.equationOf(layout.outcome(occasion, response))));
    }
  }

  /** The unweighted mean of a cell's respondents. */
  double mean(int cell) {
    return sums[cell] / fitted[cell];
  }

  private void countListed() {
    SamplingFrame frame = population.frame;
    for (int row = 0; row < frame.occasion().length; row++) {
      units[cellOf(row)] += frame.members(row) > 0 ? frame.count(row) : 0;
    }
    Members listed = population.listing.members();
    for (int at = 0; at < listed.sampleRows().length; at++) {
      int sampled = listed.sampleRows()[at];
      int row = listed.frameRows()[at];
      if (sampled != Members.NONE && responds(sampled) && frame.members(row) > 0) {
        kept[cellOf(row)] += listed.count(at / listed.waves());
      }
    }
  }

  private void findPredictedFromOthers(int occasion, Optional<ColumnBasis> spanOfOthers) {
    if (spanOfOthers.isEmpty()) {
      IntStream.range(0, domains.domains().size())
          .forEach(domain -> predictedFromOthers.set(domains.cell(domain, occasion)));
      return;
    }
    SamplingFrame frame = population.frame;
    int[] rows =
        IntStream.range(0, frame.occasion().length)
            .filter(row -> frame.occasion()[row] == occasion && frame.members(row) > 0)
            .toArray();
    for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
      int[] open =
          Arrays.stream(rows, from, Math.min(rows.length, from + ROWS_AT_ONCE))
              .filter(row -> !predictedFromOthers.get(cellOf(row)))
              .toArray();
      if (open.length > 0) {
        double[][] design = population.listing.design().apply(open);
        IntStream.range(0, open.length)
            .filter(i -> spanOfOthers.get().spans(design, i))
            .forEach(i -> predictedFromOthers.set(cellOf(open[i])));
      }
    }
  }

  private int cellOf(int frameRow) {
    return domains.cell(domains.domain(frameRow), population.frame.occasion()[frameRow]);
  }

  private boolean responds(int row) {
    return isOfAllResponses() || sample.isObserved(response, row);
  }

  private boolean isOfAllResponses() {
    return response == Quantities.ALL_RESPONSES;
  }
}
