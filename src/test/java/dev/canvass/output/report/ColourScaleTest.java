package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.spec.CvLimit;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class ColourScaleTest {
  @Test
  void levelsFallInEqualGroupsDespiteAnOutlier() {
    double[] values = IntStream.range(0, 60).mapToDouble(i -> i == 59 ? 1e9 : 100.3 + i).toArray();
    ColourScale scale = ColourScale.ofLevels(values, DisplayUnit.NONE);
    assertThat(scale.labels())
        .containsExactly(
            "under 110", "110 to 120", "120 to 130", "130 to 140", "140 to 150", "150 or more");
    assertThat(Arrays.stream(values).mapToInt(scale::classOf).toArray())
        .isEqualTo(IntStream.range(0, 60).map(i -> i / 10).toArray());
  }

  @Test
  void tiesLeaveNoClassEmpty() {
    ColourScale scale =
        ColourScale.ofLevels(
            new double[] {0, 0, 0, 0, 0, 0, 0, 0.25, Double.NaN}, DisplayUnit.PERCENT);
    assertThat(scale.labels()).containsExactly("under 20%", "20% or more");
    assertThat(scale.colours()).doesNotHaveDuplicates().hasSize(2);
    assertThat(ColourScale.ofLevels(new double[] {7, 7}, DisplayUnit.NONE).labels())
        .containsExactly("7.0000");
  }

  @Test
  void changesPartAtZeroEvenIfAllRise() {
    ColourScale scale =
        ColourScale.ofChanges(new double[] {0.01, 0.02, 0.05}, DisplayUnit.PERCENT.ofDifferences());
    assertThat(scale.breaks()).containsExactly(-0.04, -0.02, 0, 0.02, 0.04);
    assertThat(scale.labels().get(scale.classOf(0.01))).isEqualTo("0\u00A0pp to 2\u00A0pp");
  }

  @Test
  void theLastClassOfCvsStartsAtTheLimit() {
    assertThat(ColourScale.ofCv(CvLimit.DEFAULT).breaks()).containsExactly(0.05, 0.1, 0.2, 0.3);
    assertThat(ColourScale.ofCv(new CvLimit(0.165)).breaks())
        .containsExactly(0.02, 0.05, 0.1, 0.165);
    ColourScale least = ColourScale.ofCv(new CvLimit(0.005));
    assertThat(least.labels()).containsExactly("under 0.5%", "0.5% or more");
    assertThat(least.colours()).hasSize(2);
  }

  @Test
  void whatIsNotFiniteHasNoColour() {
    ColourScale scale = ColourScale.ofCv(CvLimit.DEFAULT);
    assertThat(scale.classOf(Double.NaN)).isEqualTo(ColourScale.NO_VALUE);
    assertThat(scale.classOf(Double.POSITIVE_INFINITY)).isEqualTo(ColourScale.NO_VALUE);
    assertThat(scale.labels().get(scale.classOf(0.3))).isEqualTo("30% or more");
  }
}
