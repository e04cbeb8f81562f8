package dev.canvass.output.store;

import dev.canvass.data.netcdf.NumberType;
import dev.canvass.model.posterior.Posterior;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Divides a fit's draws between chains.h5 and microdata.h5. The first has what may be passed on,
 * with the effects rounded to 32 bits. The second has, whole and exact, each array that differs
 * from that.
 */
final class ChainsDivision {
  private final ChainsContent content;
  private final List<StoredArray> parameters;
  private final List<StoredArray> extras;
  private final IntPredicate withheldParameters;
  private final IntPredicate withheldEstimates;
  private final BitSet sharedExtras;
  private final String pairMark;

  /**
   * @param sharedExtras the places of the effects and variances that may be passed on
   */
  ChainsDivision(
      ChainsContent content,
      IntPredicate withheldParameters,
      IntPredicate withheldEstimates,
      BitSet sharedExtras) {
    this.content = content;
    this.parameters = content.parameters();
    this.extras = content.extras();
    this.withheldParameters = withheldParameters;
    this.withheldEstimates = withheldEstimates;
    this.sharedExtras = sharedExtras;
    this.pairMark = Long.toHexString(markOf(content.posterior()));
  }

  /** What chains.h5 has of one group of draws. */
  List<DrawArray> shared(Posterior draws) {
    return Stream.concat(sharedOfModel(draws), sharedEstimates(draws)).toList();
  }

  /** The same arrays without the estimates, as the catalogue lists them. */
  List<StoredArray> sharedArrays() {
    return sharedOfModel(content.posterior()).map(DrawArray::array).toList();
  }

  /** What microdata.h5 has of one group of draws. */
  List<DrawArray> rest(Posterior draws) {
    return Stream.of(
            DrawArray.of(parameters, draws, NumberType.DOUBLE).stream()
                .filter(array -> array.withholdsAny(withheldParameters)),
            DrawArray.of(extras, draws, NumberType.DOUBLE).stream(),
            content
                .estimatesOf(draws)
                .filter(array -> array.withholdsAny(withheldEstimates))
                .stream())
        .flatMap(part -> part)
        .toList();
  }

  /**
   * What the two files have in common. It is a checksum of draws that chains.h5 shows anyway, and
   * so cannot confirm a guess of anything else.
   */
  String pairMark() {
    return pairMark;
  }

  private long markOf(Posterior draws) {
    return Stream.concat(sharedParameters(draws), sharedEstimates(draws))
        .mapToLong(
            each ->
                ChainsFormat.checksum(
                    each::get, draws.chains(), draws.drawsPerChain(), each.array().places()))
        .sum();
  }

  private Stream<DrawArray> sharedOfModel(Posterior draws) {
    return Stream.concat(
        sharedParameters(draws),
        DrawArray.of(extras, draws, NumberType.FLOAT).stream()
            .flatMap(array -> array.without(place -> !sharedExtras.get(place)).stream()));
  }

  private Stream<DrawArray> sharedParameters(Posterior draws) {
    return DrawArray.of(parameters, draws, NumberType.DOUBLE).stream()
        .flatMap(array -> array.without(withheldParameters).stream());
  }

  private Stream<DrawArray> sharedEstimates(Posterior draws) {
    return content.estimatesOf(draws).flatMap(array -> array.without(withheldEstimates)).stream();
  }
}
