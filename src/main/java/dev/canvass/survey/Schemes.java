package dev.canvass.survey;

import dev.canvass.gibbs.Scheme;
import dev.canvass.gibbs.Update;
import dev.canvass.prior.ConjugatePrior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The survey model's two samplers. Each sweep starts by drawing the effects afresh. */
public final class Schemes {

  private Schemes() {}

  /** Coefficients with the effects integrated out, and expansion moves after each draw of Delta. */
  public static Scheme<ChainState> expanded(SurveyModel model) {
    Scheme<ChainState> scheme =
        withUnitLevelSteps(Scheme.of("coefficients and effects", Schemes::drawJointly), model);
    int d = model.layout.effects();
    List<Expansion> scales = IntStream.range(0, d).mapToObj(i -> Expansion.scale(i, d)).toList();
    List<Update<ChainState>> moves = new ArrayList<>(mixingMoves(model));
    // The moves cost nothing per cluster, so a second round pays where there are correlations.
    if (!moves.isEmpty()) {
      scheme = scheme.then("Delta", deltaUpdate(model)).then("expansion", inTurn(scales));
    }
    moves.addAll(scales);
    return scheme.then("Delta", deltaUpdate(model)).then("expansion", inTurn(moves));
  }

  /** The paper's order: (3.8), (3.9), (3.10), (3.11). The model must not be pooled. */
  public static Scheme<ChainState> centred(SurveyModel model) {
    Scheme<ChainState> scheme = Scheme.of("effects", Schemes::drawEffects);
    CentredMeansUpdate means = CentredMeansUpdate.of(model.layout);
    if (means.coefficients().length < model.layout.coefficients()) {
      scheme = scheme.then("coefficients", Schemes::drawCoefficients);
    }
    return withUnitLevelSteps(scheme.then("means", means), model).then("Delta", deltaUpdate(model));
  }

  static void drawJointly(ChainState state, RandomGenerator random) {
    state.effectConditional.factorise(state.delta.current());
    state.coefficientConditional.integrateEffects(state.effectConditional);
    state.coefficientConditional.draw(random, state.coefficients);
    state.effects.draw(random);
  }

  static void drawEffects(ChainState state, RandomGenerator random) {
    state.effectConditional.factorise(state.delta.current());
    state.effects.draw(random);
  }

  static void drawCoefficients(ChainState state, RandomGenerator random) {
    state.coefficientConditional.conditionOn(state.effects.values());
    state.coefficientConditional.draw(random, state.coefficients);
    state.effects.residualsChanged();
  }

  private static Scheme<ChainState> withUnitLevelSteps(
      Scheme<ChainState> start, SurveyModel model) {
    Scheme<ChainState> scheme = start;
    if (model.places.censoredItems() > 0) {
      scheme = scheme.then("censored values", new CensoredValuesUpdate());
    }
    for (int response : model.places.learntResponses()) {
      scheme =
          scheme.then(
              "lambda " + model.layout.responses().get(response), new LambdaUpdate(response));
    }
    return scheme.then("Sigma", new UnitCovarianceUpdate());
  }

  private static Update<ChainState> deltaUpdate(SurveyModel model) {
    return new ClusterCovarianceUpdate(PriorChecks.isJeffreys(model.priors.cluster()));
  }

  /** The moves that change the correlations between effects. */
  private static List<Update<ChainState>> mixingMoves(SurveyModel model) {
    int d = model.layout.effects();
    // With too few clusters the regression on all effects is singular.
    if (d == 1 || fewestClusters(model) <= d) {
      return List.of();
    }
    if (model.priors.cluster() instanceof ConjugatePrior conjugate) {
      return List.of(new Shears(conjugate, d));
    }
    int perBlock = d / model.layout.blocks();
    int together = Math.max(1, Math.min(perBlock, Expansion.MOST_ENTRIES / d));
    List<Update<ChainState>> moves = new ArrayList<>();
    for (int first = 0; first < d; first += perBlock) {
      for (int row = first; row < first + perBlock; row += together) {
        moves.add(Expansion.rows(row, Math.min(together, first + perBlock - row), d));
      }
    }
    return moves;
  }

  private static Update<ChainState> inTurn(List<? extends Update<ChainState>> updates) {
    Scheme<ChainState> all = Scheme.of("move", updates.get(0));
    for (Update<ChainState> update : updates.subList(1, updates.size())) {
      all = all.then("move", update);
    }
    return all.then(
        "refresh",
        (state, random) -> {
          if (!state.delta.current().factorise()) {
            throw ChainState.singular("Delta");
          }
        });
  }

  private static long fewestClusters(SurveyModel model) {
    long fewest = Long.MAX_VALUE;
    for (int s = 0; s < model.layout.slots(); s++) {
      int slot = s;
      long clusters =
          IntStream.range(0, model.patterns.length)
              .filter(g -> model.patterns[g].itemOfSlot[slot] >= 0)
              .flatMap(g -> Arrays.stream(model.realRows.sums()[g].rows()))
              .distinct()
              .count();
      fewest = Math.min(fewest, clusters);
    }
    return fewest;
  }
}
