package dev.canvass.multilevel.extrapolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.multilevel.R;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import dev.canvass.validation.TwoPopulations;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The clustering of covariates, the regrouping of responses and the minority rule. */
class ClusteringTest {
  @ParameterizedTest
  @CsvSource({"1, 10", "2, 10", "3, 10", "4, 400"})
  void recoversThePapersMajorityAndMinority(int seed, int groupSize) {
    Columns data =
        new TwoPopulations(TwoPopulations.CASES.get(0), 30, Simulation.random(seed))
            .training(groupSize)
            .shuffled(seed);
    double[][] covariates =
        IntStream.rangeClosed(1, 5)
            .mapToObj(k -> data.table().column("x" + k).numbers())
            .toArray(double[][]::new);
    assertThat(Clustering.of(covariates, data.rows()))
        .containsExactlyInAnyOrder(
            IntStream.range(0, data.rows())
                .filter(row -> data.number("minority", row) == 0)
                .toArray(),
            IntStream.range(0, data.rows())
                .filter(row -> data.number("minority", row) == 1)
                .toArray());
  }

  /**
   * The clusters differ in one covariate; the others are correlated, discrete, binary or copies.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void choosesTheNumberOfClusters(int count) {
    RandomGenerator random = Simulation.random(count);
    double[][] covariates = new double[6][600];
    for (int row = 0; row < 600; row++) {
      covariates[0][row] = 1e8 * (12 * (row % count) + random.nextGaussian());
      covariates[1][row] = random.nextGaussian();
      covariates[2][row] = covariates[1][row] + 0.5 * random.nextGaussian();
      covariates[3][row] = Math.rint(random.nextGaussian());
      covariates[4][row] = random.nextInt(2);
      covariates[5][row] = 2 * covariates[1][row];
    }
    assertThat(Clustering.of(covariates, 600))
        .hasSize(count)
        .allMatch(rows -> Arrays.stream(rows).allMatch(row -> row % count == rows[0] % count));
  }

  @Test
  void regroupingIsHclustsAverageLinkage(@TempDir Path folder) {
    Needs.r("stats");
    RandomGenerator random = Simulation.random(1);
    double[] distinct =
        DoubleStream.generate(() -> Math.exp(random.nextGaussian()) - 1).limit(400).toArray();
    double[] values =
        DoubleStream.generate(() -> distinct[random.nextInt(400)]).limit(700).toArray();
    List<Csv> expected =
        R.table(
            """
            y <- read.csv(commandArgs(TRUE))$y
            cuts <- cutree(hclust(dist(y), "average"), c(2, 30, 200))
            result <- apply(cuts, 2, function(group) rank(tapply(y, group, mean))[group] - 1)
            """,
            Columns.of(List.of("y"), Arrays.stream(values).mapToObj(List::of).toList())
                .write(folder.resolve("y.csv")));
    for (int groups : new int[] {2, 30, 200}) {
      assertThat(Regrouping.of(values, groups))
          .containsExactly(
              expected.stream()
                  .mapToInt(row -> (int) row.number(String.valueOf(groups)))
                  .toArray());
    }
  }

  @Test
  void theNearestClusterMustLeadByFivePercent() {
    List<Set<Integer>> parts = List.of(Set.of(0), Set.of(1), Set.of(2));
    assertThat(
            MinorityRule.choose(
                parts, Map.of(Set.of(0), 9.0, Set.of(1), 1.06, Set.of(2), 1.0)::get))
        .containsExactly(2);
    Map<Set<Integer>, Double> close =
        new HashMap<>(Map.of(Set.of(0), 9.0, Set.of(1), 1.04, Set.of(2), 1.0));
    close.put(Set.of(1, 2), 2.0);
    assertThat(MinorityRule.choose(parts, close::get)).containsOnly(1, 2);
    close.put(Set.of(1, 2), 8.9);
    assertThat(MinorityRule.choose(parts, close::get)).containsOnly(0, 1, 2);
  }
}
