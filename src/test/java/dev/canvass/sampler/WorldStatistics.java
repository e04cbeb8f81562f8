package dev.canvass.sampler;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The functions of unknowns and data whose means a joint-distribution test compares. */
final class WorldStatistics {
  private WorldStatistics() {}

  /** The parameters, and standardised effects and residuals, which tie them to the data. */
  static double[] of(World world) {
    Truth truth = world.truth;
    Sample sample = world.sample;
    Layout layout = sample.layout();
    DoubleStream.Builder values = DoubleStream.builder();
    // A ridge's coefficients have no finite variance.
    DoubleUnaryOperator tamed = layout.hasRidges() ? Math::atan : value -> value;
    Arrays.stream(truth.beta()).map(tamed).forEach(beta -> values.add(beta).add(beta * beta));
    describeRidges(world, values);
    for (int block = 0; block < layout.blocks(); block++) {

      List<double[]> residuals = new ArrayList<>();
      for (int[] rows : sample.units()) {
        double[] unit = new double[layout.blockSize()];
        for (int i = 0; i < rows.length * sample.y().length; i++) {
          int row = rows[i / sample.y().length];
          int response = i % sample.y().length;
          if (sample.isObserved(response, row)
              && layout.hasResidual(response)
              && layout.blockOf(sample.occasion()[row]) == block) {
            unit[layout.componentOf(layout.outcome(sample.occasion()[row], response))] =
                (world.latent[response][row] - truth.mean(sample, response, row))
                    / Math.sqrt(truth.spread().h(sample, row));
          }
        }
        residuals.add(unit);
      }
      describe(truth.sigma()[block], residuals, values);
    }
    for (int term = 0; term < truth.u().length; term++) {
      describe(truth.delta()[term], List.of(truth.u()[term]), values);
      if (!sample.terms().get(term).structure().isIndependent()) {
        describeStructure(world, term, values);
      }
    }
    for (int response = 0; layout.areaLevel() && response < sample.y().length; response++) {
      describeErrors(world, response, values);
    }
    layout.families().keySet().stream()
        .sorted()
        .forEach(response -> describeCounts(world, response, values));
    Truth.Variances spread = truth.spread();
    Arrays.stream(spread.gamma()).map(tamed).forEach(gamma -> values.add(gamma).add(gamma * gamma));
    if (spread.v().length > 0) {
      double[] standardised =
          Arrays.stream(spread.v()).map(v -> (1 / v - 1) * Math.sqrt(spread.shape())).toArray();
      double mean = Moments.mean(standardised);
      values
          .add(Math.log(spread.shape()))
          .add(Math.pow(Math.log(spread.shape()) - Math.log(16), 2))
          .add(mean)
          .add(mean * mean)
          .add(Moments.variance(standardised))
          .add(mean * Math.log(truth.sigma()[0][0]));
    }
    return values.build().toArray();
  }

  /** Each sd, and the standardised coefficients, which tie it to them. */
  private static void describeRidges(World world, DoubleConsumer values) {
    Layout layout = world.sample.layout();
    List<double[]> groups = new ArrayList<>();
    for (int equation = 0; equation < layout.equations(); equation++) {
      int first = layout.coefficient(equation, 0);
      for (Layout.RidgeGroup ridge : layout.ridges()) {
        groups.add(
            ridge.columns().stream().mapToDouble(c -> world.truth.beta()[first + c]).toArray());
      }
    }
    for (Layout.RidgeGroup ridge : layout.spread().ridges()) {
      groups.add(
          ridge.columns().stream()
              .mapToDouble(c -> world.truth.spread().gamma()[c] * world.sample.spread().sds()[c])
              .toArray());
    }
    for (int i = 0; i < groups.size(); i++) {
      double sd = world.ridgeSds[i];
      double squares = Arrays.stream(groups.get(i)).map(b -> b * b / (sd * sd)).sum();
      DoubleStream.of(Math.log(sd), Math.pow(Math.log(sd), 2), Math.log1p(squares)).forEach(values);
    }
  }

  /** Each rho, the neighbouring levels' products, and the first effects' differences. */
  private static void describeStructure(World world, int term, DoubleConsumer values) {
    double[][] u = world.truth.u()[term];
    double variance = world.truth.delta()[term][0];
    double products = 0;
    double differences = 0;
    for (int level = 1; level < u.length; level++) {
      products += u[level][0] * u[level - 1][0] / variance;
      differences += Math.pow(u[level][0] - u[level - 1][0], 2) / variance;
    }
    double last = u[u.length - 1][0] / Math.sqrt(variance);
    DoubleStream.of(products, Math.log(differences), last, last * last).forEach(values);
    double rho = world.truth.rho()[term];
    if (world.sample.terms().get(term).structure().dependence() == Structure.Dependence.AR1) {
      DoubleStream.of(rho, rho * rho, rho * products).forEach(values);
    }
  }

  private static void describeErrors(World world, int response, DoubleConsumer values) {
    Sample sample = world.sample;
    double[] sums = new double[3];
    for (int row : sample.observedRows(response).toArray()) {
      double eta = world.truth.mean(sample, response, row);
      double error = (sample.y()[response][row] - eta) / sample.errors()[response][row];
      sums[0] += error;
      sums[1] += error * error;
      sums[2] += error * Math.tanh(eta);
    }
    Arrays.stream(sums).forEach(values);
  }

  /** Bounded functions of the Pearson residuals, since counts can have very long tails. */
  private static void describeCounts(World world, int response, DoubleConsumer values) {
    Sample sample = world.sample;
    Family family = sample.scales().get(response).family();
    double[] sums = new double[3];
    for (int row : sample.observedRows(response).toArray()) {
      double n = sample.trials(response, row);
      double eta = world.truth.mean(sample, response, row);
      double dispersion = world.truth.dispersions()[Truth.equation(sample, response, row)];
      double residual =
          Math.tanh(
              (sample.y()[response][row] - family.moments(Given.of(n, eta, dispersion), 0)[0])
                  / Math.sqrt(family.variance(Given.of(n, eta, dispersion))));
      sums[0] += residual;
      sums[1] += residual * residual;
      sums[2] += residual * Math.tanh(eta);
    }
    Arrays.stream(sums).forEach(values);
    Arrays.stream(world.truth.dispersions())
        .filter(dispersion -> dispersion > 0)
        .map(Math::log)
        .flatMap(log -> DoubleStream.of(log, log * log))
        .forEach(values);
  }

  private static void describe(double[] covariance, List<double[]> vectors, DoubleConsumer values) {
    int n = Truth.order(covariance);
    for (int a = 0; a < n; a++) {
      for (int b = 0; b <= a; b++) {
        double scale = Math.sqrt(covariance[a * n + a] * covariance[b * n + b]);
        double correlation = covariance[a * n + b] / scale;
        double product = 0;
        for (double[] vector : vectors) {
          product += vector[a] * vector[b] / scale;
        }
        double own = a == b ? Math.log(scale) : correlation;
        DoubleStream.of(own, own * own, product, a == b ? product * product : product * correlation)
            .forEach(values);
        if (a == b) {
          // A fault can give the squares so long a tail that their mean shows nothing.
          values.accept(Math.log1p(product));
        }
      }
    }
  }
}
