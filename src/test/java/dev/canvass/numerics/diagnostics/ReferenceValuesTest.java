package dev.canvass.numerics.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.math.RadixSort;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against R's posterior, loo and coda. */
final class ReferenceValuesTest {
  @Test
  void summariesMatchPosterior() {
    Run run = Run.canvass("diagnose", Needs.shared("diagnostics/draws.csv"), "--csv");
    List<Csv> actual = Csv.parse(run.out());
    List<Csv> expected = Csv.read(Needs.shared("diagnostics/expected.csv"));
    assertThat(run.status()).isEqualTo(3);
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      Csv row = expected.get(i);
      assertThat(actual.get(i).cells().keySet()).containsExactlyElementsOf(row.cells().keySet());
      assertThat(actual.get(i).text("variable")).isEqualTo(row.text("variable"));
      for (String column : List.copyOf(row.cells().keySet()).subList(1, row.cells().size())) {
        assertRelative(
            row.text("variable") + " " + column, actual.get(i).number(column), row.number(column));
      }
    }
  }

  @Test
  void smoothingMatchesLoo() {
    List<Csv> draws = Csv.read(Needs.shared("diagnostics/log-likelihood.csv"));
    List<String> units = List.copyOf(draws.get(0).cells().keySet());
    List<Csv> expected = Csv.read(Needs.shared("diagnostics/psis.csv"));
    assertThat(units).hasSameSizeAs(expected);
    for (int i = 0; i < units.size(); i++) {
      String unit = units.get(i);
      double[] logLikelihood = draws.stream().mapToDouble(draw -> draw.number(unit)).toArray();
      ParetoSmoothing smoothing =
          ParetoSmoothing.of(
              Arrays.stream(logLikelihood).map(value -> -value).toArray(), new RadixSort());
      assertThat(smoothing.k())
          .as(unit)
          .isCloseTo(expected.get(i).number("pareto_k"), within(1e-6));
      assertThat(smoothing.logMeanExp(logLikelihood))
          .as(unit)
          .isCloseTo(expected.get(i).number("elpd_loo"), within(1e-6));
    }
  }

  @Test
  void gewekeAndAutocorrelationsMatchR(@TempDir Path folder) {
    Needs.r("coda");
    RandomGenerator random = Simulation.random(1);
    double[] chain =
        DoubleStream.iterate(5, x -> 0.8 * x + random.nextGaussian()).limit(777).toArray();
    Columns.of(List.of("x"), Arrays.stream(chain).mapToObj(List::of).toList())
        .write(folder.resolve("x.csv"));
    String script =
        "x <- read.csv('x.csv')$x; cat(format(c(coda::geweke.diag(x)$z, acf(x, 10, plot ="
            + " FALSE)$acf[11]), digits = 15))";
    String[] expected =
        Run.process(folder, "Rscript", "-e", script).succeeded().out().strip().split(" +", -1);
    assertRelative("z", Geweke.z(chain), Double.parseDouble(expected[0]));
    assertRelative(
        "lag 10",
        Convergence.autocorrelations(new double[][] {chain}, 10)[10],
        Double.parseDouble(expected[1]));
  }

  @Test
  void aConstantIsNoFailureButAStuckChainIs() {
    RandomGenerator random = Simulation.random(1);
    double[][] good =
        Stream.generate(() -> random.doubles(1000).toArray()).limit(4).toArray(double[][]::new);
    Summary constant = Summary.of("constant", new double[4][1000]);
    assertThat(Verdict.of(List.of(Summary.of("good", good), constant)).converged()).isTrue();
    Arrays.fill(good[0], 0.5);
    assertThat(Verdict.of(List.of(Summary.of("stuck", good), constant)).text())
        .contains("have not converged", "stuck", "times as long");
  }

  private static void assertRelative(String what, double actual, double expected) {
    if (Double.isNaN(expected)) {
      assertThat(actual).as(what).isNaN();
    } else {
      assertThat(actual).as(what).isCloseTo(expected, within(1e-6 * Math.abs(expected)));
    }
  }
}
