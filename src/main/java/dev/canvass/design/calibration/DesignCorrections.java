package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the way in which the sample arose asks of one response, beyond a weighted calibration. */
final class DesignCorrections {
  /** How sure it is that the model misses something of the design, from 0 to 1. */
  final double doubt;

  final List<OwnPull> pulls = new ArrayList<>();
  final List<EffectChange> changes = new ArrayList<>();

  /**
   * What the corrections of all responses rest on.
   *
   * @param draws some draws of the sample, with its own weights
   * @param scores those of every outcome
   * @param clusters each fitted row's sampling unit
   * @param corrected the terms whose intercepts the {@link UnsampledLevels} correct
   */
  record Basis(
      SampleTable table,
      List<SampleAtDraw> draws,
      List<LikelihoodScores> scores,
      int[] clusters,
      int[] corrected) {}

  /** The doubt that the weights or the nonresponse cast is given. */
  DesignCorrections(Basis basis, int response, double given) {
    Sample sample = basis.table.sample();
    Layout layout = sample.layout();
    Optional<UnmodelledClusters> clusters =
        UnmodelledClusters.exist(sample, basis.clusters)
            ? Optional.of(
                new UnmodelledClusters(basis.draws, basis.scores, basis.clusters, response))
            : Optional.empty();
    double designEffect = clusters.map(UnmodelledClusters::designEffect).orElse(1.0);
    Optional<SelectionByArea> selection =
        areas(basis.table)
            .map(
                areas ->
                    new SelectionByArea(basis.draws, basis.scores, areas, response, designEffect));
    double inWeights =
        Math.max(given, selection.map(each -> Doubt.of(each.departure())).orElse(0.0));
    this.doubt = Math.max(inWeights, clusters.map(each -> Doubt.of(each.departure())).orElse(0.0));
    clusters.ifPresent(changes::add);
    selection.filter(each -> inWeights > 0).ifPresent(changes::add);
    IntStream.range(0, layout.outcomes())
        .filter(outcome -> doubt > 0 && layout.responseOf(outcome) == response)
        .filter(outcome -> basis.draws.get(0).rows()[outcome].length > 0)
        .mapToObj(
            outcome -> OwnPull.of(basis.draws, basis.scores.get(outcome), outcome, basis.corrected))
        .map(own -> clusters.map(each -> own.plus(each.pulls(own.outcome()))).orElse(own))
        .forEach(pulls::add);
  }

  /** The intercepts of the adaptive model's areas, or else of the finest written term. */
  private static Optional<Intercepts> areas(SampleTable table) {
    List<String> areas = table.additions().columns().areas();
    Sample sample = table.sample();
    return Intercepts.all(sample).stream()
        .filter(
            each ->
                areas.isEmpty()
                    ? each.term() == sample.writtenClusterTerm()
                    : table.roles().formula().random().get(each.term()).groupsBy(areas))
        .findFirst();
  }
}
