package dev.canvass.fit.disclosure;

import dev.canvass.population.Population;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * Tells which of a model's estimates are just the values of a few respondents. An estimate that
 * also draws on the other domains is not, however few respondents it has of its own.
 */
public final class WithheldEstimates {
  /** An sd below this share of its estimate is the arithmetic's rounding. */
  private static final double ROUNDING = 1e-9;

  /** An estimate that lies within this share of its respondents' mean gives that mean away. */
  private static final double CLOSE = 0.01;

  /**
   * With this share of its draws that close, an estimate's median or an end of its interval may be.
   */
  private static final double TELLING_SHARE = 0.1;

  private record Key(int breakdown, int response) {}

  private final Population population;
  private final WithheldCoefficients coefficients;
  private final int least;
  private final Map<Key, CellRespondents> counted = new HashMap<>();

  public WithheldEstimates(Population population, WithheldCoefficients coefficients, int least) {
    this.population = population;
    this.coefficients = coefficients;
    this.least = least;
  }

  /**
   * Whether a cell's estimate is withheld.
   *
   * @param mean with the sd, its posterior before any benchmark
   * @param size the cell's members
   * @param draws gives its draws, of which a closed form has none
   */
  public boolean contains(
      Series series, int cell, double mean, double sd, double size, Supplier<double[]> draws) {
    Indicator indicator = series.indicator();
    CellRespondents respondents = respondents(series.breakdown(), series.response());
    if (areFew(respondents.kept[cell]) && isSettled(indicator, respondents, cell, mean, sd)) {
      return true;
    }
    if (respondents.fitted[cell] >= least) {
      return false;
    }
    double scale = indicator.equals(Indicator.Sum.TOTAL) ? size : 1;
    return !respondents.predictedFromOthers.get(cell)
        || (areFew(respondents.fitted[cell])
            && isUnshrunk(
                series,
                cell,
                mean / scale,
                sd / scale,
                Arrays.stream(draws.get()).map(draw -> draw / scale).toArray()));
  }

  /**
   * Whether the observed values settle a statistic. They do where nobody is filled in, and where
   * the others add nothing, as units without exposure do. A quantile of a few units is an observed
   * value in many draws, and so are the ends of its interval.
   */
  private boolean isSettled(
      Indicator indicator, CellRespondents respondents, int cell, double mean, double sd) {
    double units = Math.rint(respondents.units[cell]);
    boolean needsNoOthers =
        !(indicator instanceof Indicator.AtThreshold || indicator instanceof Indicator.Ordered)
            && sd <= ROUNDING * Math.abs(mean);
    return units <= respondents.kept[cell]
        || needsNoOthers
        || (units < least
            && (indicator instanceof Indicator.Ordered || indicator instanceof Indicator.Custom));
  }

  /**
   * Whether the model borrows next to nothing from the other domains, as when a domain's only
   * respondent is a gross outlier. The estimate is then far closer to its respondents' figure than
   * that is to 0 or to the whole sample's. With a spread by domain that may hold for only a part of
   * the draws, while the rest put the outlier down to a large variance.
   */
  private boolean isUnshrunk(Series series, int cell, double mean, double sd, double[] draws) {
    int occasion = cell % population.frame.occasions();
    double own = figure(series, response -> respondents(series.breakdown(), response).mean(cell));
    double overall = figure(series, response -> respondents(0, response).mean(occasion));
    double close = CLOSE * Math.min(Math.abs(own), Math.abs(own - overall));
    return Math.abs(mean - own) + sd < close
        || Arrays.stream(draws).filter(draw -> Math.abs(draw - own) < close).count()
            > TELLING_SHARE * draws.length;
  }

  /** What a statistic comes to if every unit has these means; NaN if it does not show them. */
  private double figure(Series series, IntToDoubleFunction meanOfResponse) {
    Indicator indicator = series.indicator();
    if (indicator instanceof Indicator.Ratio) {
      return meanOfResponse.applyAsDouble(series.response())
          / meanOfResponse.applyAsDouble(population.quantities.denominator(series));
    }
    return indicator instanceof Indicator.Sum || indicator instanceof Indicator.Quantile
        ? meanOfResponse.applyAsDouble(series.response())
        : Double.NaN;
  }

  private CellRespondents respondents(int breakdown, int response) {
    return counted.computeIfAbsent(
        new Key(breakdown, response),
        key -> new CellRespondents(population, breakdown, response, coefficients));
  }

  private boolean areFew(double respondents) {
    return respondents > 0 && respondents < least;
  }
}
