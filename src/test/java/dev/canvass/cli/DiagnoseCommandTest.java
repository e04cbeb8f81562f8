package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command on our own chains and on R's tables of draws. */
final class DiagnoseCommandTest {
  @TempDir Path folder;

  /** Chains of x, which is AR(1) with this coefficient, and of the constant c. */
  private static Columns draws(int chains, int length, double coefficient) {
    RandomGenerator random = Simulation.random(3);
    List<List<Object>> rows = new ArrayList<>();
    for (int chain = 1; chain <= chains; chain++) {
      double x = 0;
      for (int draw = 1; draw <= length; draw++) {
        x = coefficient * x + random.nextGaussian();
        rows.add(List.of(chain, draw, rows.size() + 1, x, 3));
      }
    }
    return Columns.of(List.of(".chain", ".iteration", ".draw", "x", "c"), rows);
  }

  private Run diagnose(Columns draws, Object... options) {
    Path file = draws.write(folder.resolve("draws.csv"));
    return Run.canvass(Stream.concat(Stream.of("diagnose", file), Stream.of(options)).toArray());
  }

  private static String[] line(Run run, String variable) {
    return run.out()
        .lines()
        .filter(l -> l.startsWith(variable + " "))
        .findFirst()
        .orElseThrow()
        .split(" +", -1);
  }

  @Test
  void ourChainsGiveTheSummariesThatTheFitWrote() throws IOException {
    Simulation simulation = new Simulation(design -> {});
    Path model =
        simulation.write(
            folder,
            simulation.sample(simulation.values(1)),
            "[[estimate]]\nstatistic = 'mean'\nby = 'group'");
    Path out = folder.resolve("out");
    Run fit = Run.canvass("fit", model, "--out", out, "--draws", 60, "--warmup", 50, "--thin", 1);
    Run run = Run.canvass("diagnose", out, "--csv");
    assertThat(run.status()).isEqualTo(fit.status()).isEqualTo(3);
    assertThat(fit.err()).contains(run.err().strip());
    assertThat(run.out()).startsWith(Files.readString(out.resolve("parameters.csv")));
    List<Csv> estimates = Csv.read(out.resolve("estimates.csv"));
    List<Csv> rest =
        Csv.parse(run.out()).stream()
            .filter(row -> row.text("variable").startsWith("mean["))
            .toList();
    assertThat(rest.stream().map(row -> List.of(row.text("mean"), row.text("rhat"))))
        .containsExactlyElementsOf(
            estimates.stream()
                .map(row -> List.of(row.text("estimate"), row.text("rhat")))
                .toList());

    Path chains = out.resolve("chains.h5");
    assertThat(Run.canvass("diagnose", chains, "--csv")).isEqualTo(run);
    Run.canvass("diagnose", chains, out).refused("the same draws");
    Path other = folder.resolve("other");
    Run.canvass(
        "fit", model, "--out", other, "--draws", 60, "--warmup", 50, "--thin", 1, "--seed", 2);
    assertThat(Run.canvass("diagnose", out, other).out()).contains("Chains: 8, of 60 draws");
    byte[] bytes = Files.readAllBytes(chains);
    Files.write(chains, Arrays.copyOf(bytes, bytes.length / 2));
    Run.canvass("diagnose", chains).refused("chains.h5", "truncated");
  }

  @Test
  void theTableShowsTheKnownPropertiesOfAnAutoregression() {
    Run run = diagnose(draws(4, 5000, 0.8)).succeeded();
    double[] shown =
        Arrays.stream(line(run, "x")).skip(1).mapToDouble(Double::parseDouble).toArray();
    double sd = 1 / Math.sqrt(1 - 0.64);
    double ess = 20_000 * (1 - 0.8) / (1 + 0.8);
    // Each tolerance is about four standard errors.
    assertThat(shown[0]).isCloseTo(0, within(4 * sd / Math.sqrt(ess)));
    assertThat(shown[1]).isCloseTo(sd, withinPercentage(5));
    assertThat(shown[2]).isCloseTo(sd / Math.sqrt(ess), withinPercentage(15));
    assertThat(shown[4]).isCloseTo(ess, withinPercentage(25));
    assertThat(shown[6]).isCloseTo(0.8, within(0.02));
    assertThat(shown[7]).isCloseTo(Math.pow(0.8, 5), within(0.05));
    assertThat(shown[8]).isCloseTo(Math.pow(0.8, 10), within(0.06));
    assertThat(shown[9]).isBetween(-4.0, 4.0);
    assertThat(line(run, "c")).endsWith("constant");
    assertThat(run.out().lines().toList())
        .last()
        .asString()
        .startsWith("The chains have converged");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void gewekeShowsTheChainThatStartedFarOff() {
    Columns draws = draws(4, 1000, 0);
    Run run = diagnose(draws.with("x", row -> draws.number("x", row) - (row / 100 == 20 ? 2 : 0)));
    // A tenth of one chain is 2 too low, so z is near -2 / sqrt(1/100 + 1/500).
    assertThat(Double.parseDouble(line(run, "x")[10])).isBetween(-26.0, -12.0);
  }

  @Test
  void theVerdictSaysWhatToChange() {
    Columns draws = draws(4, 500, 0);
    Run apart = diagnose(draws.with("x", row -> draws.number("x", row) + (row < 500 ? 3 : 0)));
    assertThat(apart.out()).contains("have not converged", "(x)", "lengthen the warm-up");
    assertThat(line(apart, "x")).endsWith("fails");
    Run slow = diagnose(draws(4, 500, 0.85));
    assertThat(slow.out()).contains("times as long").doesNotContain("warm-up");
    Run brief = diagnose(draws(4, 3, 0));
    assertThat(brief.out()).contains("too short");
    Run stuck = diagnose(draws.with("x", row -> row / 500));
    Run infinite = diagnose(draws.withCell("x", 7, "-Inf"));
    Run missing = diagnose(draws.withCell("x", 7, "NA"));
    assertThat(List.of(infinite.out(), missing.out()))
        .allMatch(out -> out.contains("x has draws that are infinite or undefined"));
    assertThat(List.of(apart, slow, brief, stuck, infinite, missing))
        .extracting(Run::status)
        .containsOnly(3);
  }

  @Test
  void csvKeepsTheVerdictOffStandardOutput() {
    Run run = diagnose(draws(4, 500, 0), "--csv").succeeded();
    assertThat(run.out().lines())
        .hasSize(3)
        .startsWith("variable,mean,median,sd,mad,q5,q95,rhat,ess_bulk,ess_tail,mcse_mean")
        .endsWith("c,3,3,0,0,3,3,NA,NA,NA,NA");
    assertThat(run.err()).contains("have converged");
  }

  @Test
  void theOrderOfRowsAndTheirSplitOverFilesDoNotMatter() {
    Columns draws = draws(4, 200, 0.7);
    String expected = diagnose(draws, "--csv").out();
    assertThat(diagnose(draws.shuffled(1), "--csv").out()).isEqualTo(expected);
    Path second =
        draws
            .where(row -> row >= 400)
            .only("c", "x", ".chain", ".draw")
            .write(folder.resolve("second.csv"));
    assertThat(diagnose(draws.where(row -> row < 400), second, "--csv").out()).isEqualTo(expected);
  }

  @Test
  void stanDrawsSavedFromRKeepTheirChains() {
    Columns draws = draws(4, 200, 0);
    Run run =
        diagnose(
            draws
                .with("lp__", row -> draws.text("x", row))
                .only("lp__", ".chain", ".iteration", ".draw"));
    assertThat(run.succeeded().out())
        .contains("Chains: 4, of 200 draws")
        .doesNotContain(".iteration");
  }

  @Test
  void weakEvidenceIsPointedOut() {
    assertThat(diagnose(draws(2, 100, 0).only("x")).err())
        .contains("no column .chain", "One chain");
    assertThat(diagnose(draws(1, 100, 0).only(".chain", "c")).err()).contains("stuck");
  }

  @Test
  void badTablesAreRefused() throws IOException {
    Columns draws = draws(2, 50, 0);
    diagnose(draws.where(row -> row != 99)).refused("chain 2", "49 draws", "50", "equal length");
    diagnose(draws.withCell("x", 4, "oops")).refused("row 6", "oops", "not a number");
    diagnose(draws.withCell("x", 4, "1d").withCell("x", 5, "Inf")).refused("1d", "not a number");
    diagnose(draws.withCell(".iteration", 4, 4)).refused("occurs twice");
    diagnose(draws.withCell(".chain", 4, "")).refused(".chain");
    diagnose(draws.only(".chain", ".iteration")).refused("no draws");
    diagnose(draws.with(".log_weight", row -> 0)).refused("weighted");
    diagnose(draws.with("x", row -> row % 50)).refused("the same draws", "seed");
    Path other = draws.with("y", row -> row).write(folder.resolve("other.csv"));
    diagnose(draws, other).refused("different quantities", "\"y\"");
    Run.canvass("diagnose", Files.writeString(other, "")).refused("empty");
    Run.canvass("diagnose", folder.resolve("absent.csv")).refused("absent.csv", "does not exist");
    Run.canvass("diagnose", folder).refused("chains.h5", "does not exist");
    Run.canvass("diagnose").refused("FILE");
  }
}
