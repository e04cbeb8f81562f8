package dev.canvass.sampler.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Checks;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.ConjugatePrior;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/** The prior of lasting effects, for two responses on three occasions. */
final class LevelAndChangesTest {
  private static final int D = 6;
  private static final int LEVELS = 4;
  private static final ConjugatePrior PLAIN = (ConjugatePrior) ProperPrior.HUANG_WAND.prior();
  private static final LevelAndChanges PRIOR = new LevelAndChanges(PLAIN, 3, D);

  /** Takes the effects to their means and changes. */
  private static final SimpleMatrix TO_CONTRASTS =
      new SimpleMatrix(new double[][] {{1 / 3.0, 1 / 3.0, 1 / 3.0}, {-1, 1, 0}, {0, -1, 1}})
          .kron(SimpleMatrix.identity(2));

  private static final class World {
    SimpleMatrix delta;
    SimpleMatrix scatter;

    World(RandomGenerator random) {
      SimpleMatrix back = TO_CONTRASTS.invert();
      delta = back.mult(matrix(ProperPrior.HUANG_WAND.draw(D, random))).mult(back.transpose());
      drawEffects(random);
    }

    void drawEffects(RandomGenerator random) {
      double[] root = delta.getDDRM().getData().clone();
      Dense.cholesky(root, root, D);
      scatter = new SimpleMatrix(D, D);
      for (int level = 0; level < LEVELS; level++) {
        double[] effects = DoubleStream.generate(random::nextGaussian).limit(D).toArray();
        Dense.multiplyLower(root, effects, D);
        scatter =
            scatter.plus(new SimpleMatrix(effects).mult(new SimpleMatrix(effects).transpose()));
      }
    }
  }

  @Test
  void isHuangAndWandsOnTheContrastsAwayFromASingularMatrix() {
    SimpleMatrix delta = new World(Simulation.random(1)).delta;
    assertThat(parameter(PRIOR, delta).current().logPrior())
        .isCloseTo(
            parameter(PLAIN, contrasts(delta)).current().logPrior()
                - 0.5e-6 * delta.invert().trace(),
            within(1e-7));
  }

  @Test
  void effectsThatNeverChangeLeaveDeltaWellConditioned() {
    RandomGenerator random = Simulation.random(1);
    CovarianceParameter delta = parameter(PRIOR, SimpleMatrix.identity(D));
    double[] scatter =
        SimpleMatrix.ones(3, 3).kron(SimpleMatrix.identity(2)).scale(30).getDDRM().getData();
    for (int sweep = 0; sweep < 200; sweep++) {
      assertThat(delta.update(scatter, 30, random)).isTrue();
    }
    assertThat(matrix(delta.current().values()).conditionP2()).isLessThan(1e9);
  }

  @Test
  void itsUpdateKeepsTheJointDistribution() {
    assertThat(check(PRIOR).passed()).isTrue();
  }

  @Test
  void theCheckCatchesThePlainPrior() {
    assertThat(check(PLAIN).passed()).isFalse();
  }

  private static CheckResult check(CovariancePrior prior) {
    return Checks.<World>jointDistribution(
        World::new,
        World::drawEffects,
        (world, random) -> {
          CovarianceParameter delta = parameter(prior, world.delta);
          delta.update(world.scatter.getDDRM().getData(), LEVELS, random);
          world.delta = matrix(delta.current().values());
        },
        world -> {
          SimpleMatrix contrasts = contrasts(world.delta);
          return new double[] {
            Math.log(contrasts.get(0, 0)),
            Math.log(contrasts.get(5, 5)),
            world.delta.get(0, 4) / Math.sqrt(world.delta.get(0, 0) * world.delta.get(4, 4))
          };
        },
        6000,
        1);
  }

  private static SimpleMatrix contrasts(SimpleMatrix delta) {
    return TO_CONTRASTS.mult(delta).mult(TO_CONTRASTS.transpose());
  }

  private static SimpleMatrix matrix(double[] values) {
    return new SimpleMatrix(D, D, true, values);
  }

  private static CovarianceParameter parameter(CovariancePrior prior, SimpleMatrix value) {
    CovarianceParameter parameter = new CovarianceParameter("Delta", prior, Vectors.ones(D));
    parameter.set(value.plus(value.transpose()).divide(2).getDDRM().getData());
    return parameter;
  }
}
