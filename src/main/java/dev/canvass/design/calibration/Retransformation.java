package dev.canvass.design.calibration;

import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.Knots;
import dev.canvass.model.response.LatentUnits;
import dev.canvass.model.response.QuantileMatch;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.response.ValueBins;
import dev.canvass.numerics.math.Variates;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes a normal outcome's latent values back by the {@link QuantileMatch} of its weighted sample.
 *
 * <p>A bootstrap knows nothing of the large values that the sample has missed. So the upper tail's
 * mean excess is also divided by a gamma variate with a mean of 1, as in the posterior of an
 * exponential tail that has half as many values.
 */
record Retransformation(int outcome, ValueBins bins, Calibrated ofModel, boolean isNeeded)
    implements OutcomeCalibrator {
  @Override
  public Calibrated at(SampleAtDraw sample, Respondents respondents, RandomGenerator random) {
    ResponseScale scale = sample.scale(outcome);
    Knots matched =
        match(
            scale,
            new LatentUnits(sample.weights(outcome), sample.means()[outcome], sample.sds(outcome)),
            respondents);
    double shape = bins.inUpperTail() / 2.0;
    matched = matched.withUpperSlope(matched.upperSlope() * Variates.gamma(shape, random) / shape);
    return ofModel.through(
        matched.continuedAlong(scale, scale.typical(bins.least()), scale.typical(bins.greatest())));
  }

  /** The other outcomes give the respondents' distribution its shape, and the excess its place. */
  private Knots match(ResponseScale scale, LatentUnits units, Respondents respondents) {
    OtherAnswers others = respondents.others();
    if (others == null) {
      return QuantileMatch.of(bins, scale, units.shifted(respondents.excess()));
    }
    LatentUnits given = others.given(units);
    LatentUnits all = others.all(units);
    LatentUnits allGiven = others.given(all);
    double implied = (given.mean() - units.mean()) - (allGiven.mean() - all.mean());
    return QuantileMatch.ofRespondents(
        bins, scale, given.shifted(respondents.excess() - implied), all, allGiven);
  }

  @Override
  public Calibrated mean(List<Calibrated> draws, List<ResponseScale> scales) {
    List<Knots> matched = draws.stream().map(Calibrated::knots).filter(Objects::nonNull).toList();
    if (matched.isEmpty()) {
      return ofModel;
    }
    Stream<Knots> unchanged =
        IntStream.range(0, draws.size())
            .filter(i -> draws.get(i).knots() == null)
            .mapToObj(i -> matched.get(0).along(scales.get(i).base()));
    List<Knots> all = Stream.concat(matched.stream(), unchanged).toList();
    int last = all.get(0).values().length - 1;
    return ofModel.through(
        ofModel.tail().limits() && scales.get(0).base().g() instanceof Transformation.Log
            ? Knots.meanInTail(all, scales.get(0).base(), last - 1)
            : Knots.mean(all));
  }

  @Override
  public double[] departures(SampleAtDraw sample, Calibrated calibrated) {
    double[] departures = QuantileMatch.scores(bins, sample.scale(outcome));
    Knots knots = Objects.requireNonNull(calibrated.knots());
    int first = knots.values()[0] < bins.firstCut() ? 1 : 0;
    Arrays.setAll(departures, cut -> departures[cut] - knots.scores()[first + cut]);
    return departures;
  }
}
