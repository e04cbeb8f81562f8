package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.family.Family;
import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Township;
import java.util.Map;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;

/** With one other answer that has two values, raking is the same as weighting classes. */
final class RakingTest {
  private static final int UNITS = 4000;

  private static Sample sample(IntPredicate responds) {
    Columns units =
        Township.population(UNITS, 1)
            .with("owns", row -> row % 2)
            .with("y", row -> responds.test(row) ? row % 7 : "");
    return new Job(
            Specification.of(
                    Formula.parse("cbind(y, owns) ~ x + (1 | area)"),
                    new TableSource.InMemory(units.table()))
                .with(
                    ModelSettings::responses,
                    Map.of("owns", ResponseSettings.PLAIN.withFamily(Family.binomial()))),
            warning -> {})
        .sample()
        .sample();
  }

  /** The prior of lambda counts as one unit, and so moves a factor by a few parts in a thousand. */
  @Test
  void eachClassGetsTheInverseOfItsResponseRate() {
    Sample sample = sample(row -> row % 2 == 0 ? row % 10 > 0 : row % 8 == 1);
    Raking raking = Raking.of(sample, Vectors.ones(UNITS), 0);
    int[] rows = sample.rowsOf(0);
    for (int i = 0; i < rows.length; i++) {
      assertThat(raking.factors()[i])
          .isCloseTo(sample.y()[1][rows[i]] == 0 ? 1 / 0.8 : 1 / 0.25, withinPercentage(0.5));
    }
    assertThat(Doubt.of(raking.departure())).isOne();
  }

  @Test
  void equalResponseRatesCastNoDoubt() {
    Raking raking = Raking.of(sample(row -> row % 10 > 1), Vectors.ones(UNITS), 0);
    assertThat(raking.factors()).hasSize(3200);
    assertThat(raking.departure()).isLessThan(1e-9);
  }
}
