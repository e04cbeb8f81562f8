package dev.canvass.sampler.likelihood;

import dev.canvass.family.Family;
import dev.canvass.family.FamilyRows;
import dev.canvass.family.Given;
import dev.canvass.family.Parameter;
import dev.canvass.family.Support;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Unbounded;
import dev.canvass.sampler.covariance.Priors;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Starts a family of which nothing is known, such as the units of its parameters. With the first
 * predictor at its least-squares fit, a coarse search moves each parameter, and each further
 * predictor as a constant, towards its mode. The family's methods are then tried on the sample.
 */
public final class FamilyStart {
  private static final int ROUNDS = 3;

  /** Steps on the log or logit scale. The last leaves the chains' starts apart. */
  private static final double[] STEPS = {4, -4, 1, -1, 0.25, -0.25};

  private static final int MOST_MOVES = 12;

  private final CellLikelihood cells;
  private final Family family;
  private final FamilyRows rows;

  private FamilyStart(CellLikelihood cells) {
    this.cells = cells;
    this.family = cells.family;
    this.rows = cells.proposed.rows;
  }

  /**
   * The equation is that of the family's first predictor, and its parameters have random values.
   */
  public static void run(FamilyEquations equations, Sample sample, int equation) {
    FamilyStart start = new FamilyStart(equations.of(equation));
    try {
      start.search();
      start.tryMethods(sample);
    } catch (InputException refusal) {
      throw refusal;
    } catch (RuntimeException fault) {
      throw new InputException(
          "The %s family failed with %s. Mend it.".formatted(start.family.name(), fault), fault);
    }
    for (int i = 0; i < start.cells.parameters.length; i++) {
      equations.setParameter(equation, i, start.cells.parameters[i]);
    }
  }

  private void search() {
    System.arraycopy(cells.origin[0], 0, rows.predictors()[0], 0, rows.size());
    for (int round = 0; round < ROUNDS; round++) {
      for (int k = 1; k < cells.equations.length; k++) {
        int predictor = k;
        climb(
            cells.furtherStarts[k],
            value -> {
              cells.furtherStarts[predictor] = value;
              Arrays.fill(rows.predictors()[predictor], value);
            },
            // A further predictor's weak prior about 0 keeps it off a plateau of the likelihood.
            value -> Normal.logDensity(value / Priors.FURTHER_INTERCEPT_SD));
      }
      for (int i = 0; i < cells.parameters.length; i++) {
        int index = i;
        Parameter parameter = family.parameters().get(i);
        Unbounded map = new Unbounded(parameter.range().lower(), parameter.range().upper());
        climb(
            map.fromInterval(cells.parameters[i]),
            t -> cells.parameters[index] = map.toInterval(t),
            t -> parameter.logPrior(map.toInterval(t)) + map.logJacobian(map.toInterval(t)));
      }
    }
  }

  /** Leaves one unknown at the best value that it finds. */
  private void climb(double from, DoubleConsumer setter, DoubleUnaryOperator logPrior) {
    double at = from;
    setter.accept(at);
    double best = logLikelihood() + logPrior.applyAsDouble(at);
    for (double step : STEPS) {
      for (int move = 0; move < MOST_MOVES; move++) {
        setter.accept(at + step);
        double log = logLikelihood() + logPrior.applyAsDouble(at + step);
        if (!(log > best)) {
          break;
        }
        best = log;
        at += step;
      }
    }
    setter.accept(at);
  }

  private double logLikelihood() {
    double sum = 0;
    for (int cell = 0; cell < rows.size(); cell++) {
      sum += family.logDensity(rows.values()[cell], rows.given(cell));
    }
    return sum;
  }

  private void tryMethods(Sample sample) {
    RandomGenerator random = new RandomStream(0, RandomStream.Purpose.CHECK, 0);
    Support support = family.support();
    for (int cell = 0; cell < rows.size(); cell++) {
      double y = rows.values()[cell];
      Given given = rows.given(cell);
      int row = sample.rowNumber()[cells.units.rowsOf(0)[cell]];
      require(
          "logDensity",
          family.logDensity(y, given),
          Double.NEGATIVE_INFINITY,
          Double.MAX_VALUE,
          row);
      require(
          "cdf", y < support.most(given.units()) ? family.cdf(y, given) : 1, -1e-9, 1 + 1e-9, row);
      require("mean", family.mean(given), support.lower(), support.most(given.units()), row);
      require("variance", family.variance(given), 0, Double.POSITIVE_INFINITY, row);
      require(
          "draw", family.draw(given, random), support.lower(), support.most(given.units()), row);
    }
  }

  private void require(String method, double value, double least, double greatest, int row) {
    if (!(value >= least && value <= greatest)) {
      throw new InputException(
          "The %s family's %s gives the impossible value %s for row %d of the sample. Mend the family."
              .formatted(family.name(), method, value, row));
    }
  }
}
