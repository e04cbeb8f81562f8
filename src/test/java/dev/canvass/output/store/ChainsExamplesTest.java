package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of docs/chains.md run. */
@Tag("thorough")
final class ChainsExamplesTest {
  private static final String FIT = "chains/care";

  @TempDir static Path care;

  @BeforeAll
  static void fit() {
    Run.canvass(
        "fit", "models/care.toml", "--warmup", 50, "--draws", 20, "--out", care.resolve(FIT));
    Run.canvass("export", care.resolve(FIT), care.resolve("care.nc")).succeeded();
  }

  private static String examples(String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(Path.of("docs/chains.md")))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  private static String run(Path folder, String language, String interpreter, String ending)
      throws IOException {
    Files.writeString(folder.resolve("script"), examples(language) + ending);
    return Run.process(folder, interpreter, "script").succeeded().out();
  }

  private static String runR(Path folder) throws IOException {
    Needs.r("ncdf4");
    Needs.r("posterior");
    return run(folder, "r", "Rscript", "cat(dim(draws), format(mean(draws), digits = 15))");
  }

  /** A default run has 50 times as many draws. */
  @Test
  void aDefaultRunsChainsStayUnder10Megabytes() throws IOException {
    assertThat(50 * Files.size(care.resolve(FIT).resolve("chains.h5"))).isLessThan(10_000_000);
  }

  @Test
  void thePythonExampleRuns() throws IOException {
    assertThat(run(care, "python", Needs.condaPython("arviz"), ""))
        .contains("mean[workup,1978]", "elpd_loo", "(Intercept)");
    assertThat(care.resolve("replicates.png")).isNotEmptyFile();
    assertThat(care.resolve("pit.png")).isNotEmptyFile();
  }

  @Test
  void eachCommandForACopyMakesOne() throws IOException {
    Needs.tool("hdf5-tools", "h5repack", "-V");
    Needs.tool("netcdf-bin", "sh", "-c", "command -v nccopy");
    Path fit = care.resolve(FIT);
    String original = Run.canvass("diagnose", fit, "--csv").out();
    assertThat(examples("text").lines()).isNotEmpty();
    for (String line : examples("text").lines().toList()) {
      (line.startsWith("arviz")
              ? Run.process(fit, Needs.condaPython("arviz"), "-c", "import arviz; " + line)
              : Run.process(fit, "sh", "-c", line))
          .succeeded();
      assertThat(Run.canvass("diagnose", fit.resolve("copy.h5"), "--csv").out())
          .contains("mean[workup,1978]")
          .isEqualTo(original);
      Files.delete(fit.resolve("copy.h5"));
    }
  }

  @Test
  void theRExampleRuns() throws IOException {
    assertThat(runR(care)).contains("mean[workup,1978]", "ess_bulk", "20 4 6 ");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theRExampleRunsOnOneEstimate(int chains, @TempDir Path folder) throws IOException {
    Path model =
        People.in(folder)
            .model(
                "one",
                "formula = 'a ~ 1 + (1 | area)'\n"
                    + "population = { file = 'areas.csv', includes_sample = false }");
    Run.canvass("fit", model, "--chains", chains, "--draws", 20, "--out", folder.resolve(FIT));
    List<Csv> estimates = Csv.read(folder.resolve(FIT).resolve("estimates.csv"));
    String printed = runR(folder);
    assertThat(printed).contains("mean[a]", "20 " + chains + " 1 ");
    assertThat(Double.parseDouble(printed.substring(printed.lastIndexOf(' '))))
        .isCloseTo(estimates.get(0).number("estimate"), within(1e-12));
  }
}
