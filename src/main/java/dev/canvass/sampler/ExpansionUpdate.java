package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.ConjugatePrior;
import dev.canvass.sampler.covariance.Expansion;
import dev.canvass.sampler.covariance.Move;
import dev.canvass.sampler.covariance.Shears;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Moves of one term's effects and Delta together, which let a standard deviation near zero mix.
 *
 * @param moves those against the residuals
 * @param exchanges for each of the model's {@link Exchange exchanges}, this term's moves against it
 */
record ExpansionUpdate(int term, Move[] moves, Move[][] exchanges) implements Update<ChainState> {
  /** Rescales each normal equation's effects against the residuals. */
  static ExpansionUpdate scales(SurveyModel model, int term) {
    int d = model.layout.effects(term);
    return new ExpansionUpdate(
        term, scales(normalEffects(model, term), d).toArray(Move[]::new), new Move[0][]);
  }

  /** Changes the correlations too where it can, and makes the exchanges. */
  static ExpansionUpdate all(SurveyModel model, int term) {
    int d = model.layout.effects(term);
    int perBlock = model.layout.panel() ? d : d / model.layout.periods();
    int together =
        !model.sample.isGaussian()
            ? 1
            : Math.max(1, Math.min(perBlock, Expansion.MOST_ENTRIES / d));
    int[] normal = normalEffects(model, term);
    List<Move> rows = new ArrayList<>();
    for (int first = 0; first < d; first += perBlock) {
      for (int row = first; row < first + perBlock; row += together) {
        if (Arrays.binarySearch(normal, row) >= 0) {
          rows.add(Expansion.rows(row, Math.min(together, first + perBlock - row), d));
        }
      }
    }
    Move[][] exchanges =
        model.exchanges.stream()
            .map(
                exchange ->
                    exchange.outer() == term
                        ? singleRows(model, term, exchange.outerEffects())
                        : new Move[0])
            .toArray(Move[][]::new);
    return new ExpansionUpdate(term, moves(model, term, normal, rows.stream()), exchanges);
  }

  /** With too few levels, the regression on all effects is singular. */
  static boolean movesCorrelations(SurveyModel model, int term) {
    int d = model.layout.effects(term);
    int[] level = model.sample.terms().get(term).level();
    return d > 1
        && IntStream.range(0, model.layout.equations())
            .allMatch(
                equation ->
                    Arrays.stream(Vectors.pick(level, model.sample.rowsOfEquation(equation)))
                            .distinct()
                            .count()
                        > d);
  }

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    for (Move move : moves) {
      move.apply(state.delta[term], state.regressions[term], state.moves[term], random);
    }
    for (int exchange = 0; exchange < exchanges.length; exchange++) {
      for (Move move : exchanges[exchange]) {
        move.apply(state.delta[term], state.exchanges[exchange], state.moves[term], random);
      }
    }
  }

  /** The others have a {@link NewtonExpansion}, since their likelihood is not quadratic. */
  private static int[] normalEffects(SurveyModel model, int term) {
    Layout layout = model.layout;
    return IntStream.range(0, layout.effects(term))
        .filter(
            effect -> layout.hasResidual(layout.responseOfEquation(effect / layout.width(term))))
        .toArray();
  }

  private static Move[] singleRows(SurveyModel model, int term, int[] effects) {
    return moves(
        model,
        term,
        effects,
        Arrays.stream(effects).mapToObj(row -> Expansion.rows(row, 1, model.layout.effects(term))));
  }

  /** Shears take the place of the moves of whole rows where the prior allows them. */
  private static Move[] moves(SurveyModel model, int term, int[] effects, Stream<Move> rows) {
    int d = model.layout.effects(term);
    Stream<Move> mixing =
        model.priors.effects().get(term) instanceof ConjugatePrior conjugate
            ? Stream.of(new Shears(conjugate, effects, d))
            : rows;
    return Stream.concat(
            effects.length > 0 && movesCorrelations(model, term) ? mixing : Stream.empty(),
            scales(effects, d))
        .toArray(Move[]::new);
  }

  private static Stream<Move> scales(int[] effects, int dimension) {
    return Arrays.stream(effects).mapToObj(effect -> Expansion.scale(effect, dimension));
  }
}
