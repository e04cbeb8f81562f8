package dev.canvass.data.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class StanCsvTest {
  private static final String HEADER = "lp__,accept_stat__,divergent__,theta.1.2\n";
  private static final String ADAPTED = "# Adaptation terminated\n# Step size = 0.9\n# 1.2, 0.8\n";
  @TempDir Path folder;

  private static String settings(String saveWarmup, int thin, String algorithm) {
    return """
    # model = m_model
    # method = sample (Default)
    #   sample
    #     num_samples = %d
    #     num_warmup = 5
    #     save_warmup = %s
    #     thin = %d
    #     algorithm = %s
    """
        .formatted(4 * thin, saveWarmup, thin, algorithm);
  }

  private static String rows(Object... thetas) {
    return Stream.of(thetas)
        .map(theta -> "-1.5,0.9,0," + theta + "\n")
        .collect(Collectors.joining());
  }

  private Run diagnose(String... texts) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("diagnose", "--csv"));
    for (int i = 0; i < texts.length; i++) {
      arguments.add(Files.writeString(folder.resolve("chain" + (i + 1) + ".csv"), texts[i]));
    }
    return Run.canvass(arguments.toArray());
  }

  private static double mean(Run run) {
    List<Csv> rows = Csv.parse(run.out());
    assertThat(rows)
        .as(run.err())
        .extracting(row -> row.text("variable"))
        .containsExactly("lp__", "theta[1,2]");
    return rows.get(1).number("mean");
  }

  @Test
  void filesInCmdStansFormMatchPosterior() throws IOException {
    Columns draws = Columns.read(Needs.shared("diagnostics/draws.csv"));
    String[] chains = new String[4];
    Arrays.fill(chains, "# save_warmup = true\r\nlp__,drifting\r\n99,99\r\n" + ADAPTED);
    for (int row = 0; row < draws.rows(); row++) {
      chains[(int) draws.number(".chain", row) - 1] +=
          draws.text("sticky", row) + "," + draws.text("drifting", row) + "\r\n";
    }
    Arrays.setAll(chains, c -> chains[c] + "# \r\n#  Elapsed Time: 0.1 seconds (Warm-up)\r\n\r\n");
    List<Csv> expected =
        Csv.read(Needs.shared("diagnostics/expected.csv")).stream()
            .filter(row -> Set.of("sticky", "drifting").contains(row.text("variable")))
            .toList();
    List<Csv> actual = Csv.parse(diagnose(chains).out());
    for (int i = 0; i < 2; i++) {
      for (String column : List.of("mean", "sd", "rhat", "ess_bulk", "ess_tail", "mcse_mean")) {
        assertThat(actual.get(i).number(column))
            .isCloseTo(expected.get(i).number(column), withinPercentage(1e-4));
      }
    }
  }

  @Test
  void savedWarmupIsLeftOutWhetherOrNotItsEndIsMarked() throws IOException {
    String kept = rows(1, 2, 3, 6);
    Run marked = diagnose(settings("1", 1, "hmc") + HEADER + rows(9, 9, 9, 9, 9) + ADAPTED + kept);
    Run thinned = diagnose(settings("true", 2, "hmc") + HEADER + rows(9, 9, 9) + kept);
    Run rstan = diagnose("# iter=6\n# warmup=2\n# save_warmup=1\n" + HEADER + rows(9, 9) + kept);
    Run unsaved = diagnose(settings("0 (Default)", 1, "hmc") + HEADER + ADAPTED + kept);
    Run fixed = diagnose(settings("1", 1, "fixed_param") + HEADER + kept);
    Run bare = diagnose(HEADER + kept);
    assertThat(Stream.of(marked, thinned, rstan, unsaved, fixed, bare))
        .allSatisfy(run -> assertThat(mean(run)).isEqualTo(3))
        .noneMatch(run -> run.err().contains("Stan finished"));
    assertThat(marked.err()).contains("5 draws of warm-up");
    assertThat(thinned.err()).contains("3 draws of warm-up");
    assertThat(unsaved.err()).doesNotContain("warm-up");
  }

  @Test
  void drawsThatAreNotFiniteFailTheVerdict() throws IOException {
    Map.of(
            "inf",
            Double.POSITIVE_INFINITY,
            "+inf",
            Double.POSITIVE_INFINITY,
            "-inf",
            Double.NEGATIVE_INFINITY,
            "nan",
            Double.NaN,
            "-nan",
            Double.NaN)
        .forEach(
            (text, value) ->
                assertThat((Double) ChainSet.number(text, () -> new InputException(text)))
                    .isEqualTo(value));
    Run run = diagnose(HEADER + rows(1, 2, "inf", 4, 5, 6, 7, 8));
    assertThat(mean(run)).isInfinite();
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("theta[1,2] has draws that are infinite");
  }

  @Test
  void divergencesAndAnEarlyEndAreWarnedOf() throws IOException {
    assertThat(diagnose(settings("0", 1, "hmc") + HEADER + rows(1, 2) + "-1,0.1,1,3\n").err())
        .contains("1 divergent", "3 of the 4 draws");
    assertThat(diagnose("# iter=9\n# warmup=2\n" + HEADER + rows(1, 2)).err())
        .contains("2 of the 7 draws");
  }

  @Test
  void badFilesAreRefused() throws IOException {
    String good = HEADER + rows(1, 2, 3);
    diagnose(good + "-1.5,0.9").refused("row 5", "2 values", "4");
    diagnose(HEADER + rows(1, "x")).refused("row 3", "\"x\" is not a number");
    diagnose(settings("1", 1, "hmc") + good).refused("no draws");
    diagnose("# nothing more\n").refused("no draws");
    diagnose(good, HEADER + rows(1, 2)).refused("chain2.csv has 2 draws", "chain1.csv has 3");
    diagnose(good, good.replace("theta", "phi")).refused("different quantities", "phi[1,2]");
    diagnose(good, good).refused("the same draws");
    diagnose(HEADER + ADAPTED + rows(1) + ADAPTED + rows(2)).refused("more than one run");
    diagnose("# method = variational\n" + good).refused("variational", "no Markov chain");
    diagnose("lp__,a,a\n1,2,3\n").refused("two quantities named \"a\"");
    diagnose("# from R\nx,.chain\n1,1\n2,2\n").refused("Remove the comments");
  }
}
