package dev.canvass.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.validation.VaryingCoefficients;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BayesModalTest {
  private static final VaryingCoefficients FEW_GROUPS = new VaryingCoefficients(5, 10, 2, 0.25, 0);

  /** The priors are written here as densities, on the data's scale. */
  @ParameterizedTest
  @CsvSource({
    "BAYES_MODAL, 4, Infinity, 0.3",
    "BAYES_MODAL_REML, 5.5, 0.4, 0.3",
    "BAYES_MODAL, 3.1, 2, 0.002"
  })
  void maximisesLikelihoodTimesPrior(Method method, double nu, double scale, double plausible) {
    Columns drawn = FEW_GROUPS.draw(Simulation.random(1));
    Columns data = drawn.with("x1", row -> 3 + 2 * drawn.number("x1", row));
    MultilevelFit fit =
        Multilevel.of(FEW_GROUPS.formula(), data.data())
            .method(method)
            .wishartDegreesOfFreedom(nu)
            .wishartScale(scale)
            .priorSd("x1 | group", plausible)
            .priorCorrelation("(Intercept)|group", "x1|group", -0.5, 0.25)
            .fit();
    boolean restricted = method == Method.BAYES_MODAL_REML;
    ToDoubleFunction<DenseModel> posterior =
        model -> {
          SimpleMatrix sigma = model.sigmas.get(0);
          return model.logLikelihood(restricted)
              + (nu - 3) / 2 * Math.log(sigma.determinant())
              - sigma.trace() / (2 * scale)
              + new GammaDistribution(2, plausible / 2).logDensity(Math.sqrt(sigma.get(1, 1)))
              + new NormalDistribution(-0.5, 0.25)
                  .logDensity(sigma.get(0, 1) / Math.sqrt(sigma.get(0, 0) * sigma.get(1, 1)));
        };
    DenseModel dense =
        DenseModel.at(DenseModel.frame(FEW_GROUPS.formula(), "1", data).design(), fit);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.logLikelihood()).isCloseTo(dense.logLikelihood(restricted), within(1e-8));
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      assertThat(posterior.applyAsDouble(dense.nearby(1e-4, random)))
          .isLessThan(posterior.applyAsDouble(dense));
    }
  }

  @Test
  void isPositiveDefiniteWhereMlIsSingular() {
    int singular = 0;
    for (int seed = 0; seed < 40; seed++) {
      Multilevel model =
          Multilevel.of(FEW_GROUPS.formula(), FEW_GROUPS.draw(Simulation.random(seed)).data());
      singular += model.method(Method.ML).fit().singular() ? 1 : 0;
      MultilevelFit fit = model.method(Method.BAYES_MODAL).fit();
      assertThat(fit.warnings()).isEmpty();
      assertThat(Math.abs(fit.randomTerms().get(0).correlation(0, 1))).isLessThan(0.999);
    }
    assertThat(singular).isGreaterThan(20);
  }

  /** A mode needs more groups than nu - d - 1, after those that REML spends on fixed effects. */
  @ParameterizedTest
  @CsvSource({
    "BAYES_MODAL, y ~ 1 + (1 | group), 4, 3",
    "BAYES_MODAL_REML, y ~ 1 + (1 | group), 3, 3",
    "BAYES_MODAL_REML, y ~ w + (1 | group), 3, 4",
    "BAYES_MODAL_REML, y ~ x1 + (x1 | group), 4, 3",
    "BAYES_MODAL_REML, y ~ x1 + x1:w + (x1 | group), 4, 4",
    "BAYES_MODAL, y ~ x1 + (x1 | group), 7, 5"
  })
  void needsEnoughGroups(Method method, String formula, double nu, int fewest) {
    Columns data =
        new VaryingCoefficients(fewest, 10, 2, 1, 0)
            .draw(Simulation.random(1))
            .with("w", row -> row / 10);
    assertThat(
            Multilevel.of(formula, data.data())
                .method(method)
                .wishartDegreesOfFreedom(nu)
                .fit()
                .converged())
        .isTrue();
    Multilevel fewer =
        Multilevel.of(formula, data.where(row -> row >= 10).data())
            .method(method)
            .wishartDegreesOfFreedom(nu);
    assertThatThrownBy(fewer::fit)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too few for a Bayes modal");
    assertThat(fewer.wishartScale(10).fit().converged()).isTrue();
  }
}
