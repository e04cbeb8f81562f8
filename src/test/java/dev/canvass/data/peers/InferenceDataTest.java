package dev.canvass.data.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class InferenceDataTest {
  @TempDir static Path folder;

  @BeforeAll
  static void write() {
    Path script = Path.of("src/test/resources/arviz/inference_data.py").toAbsolutePath();
    Run.process(folder, Needs.condaPython("arviz"), script.toString()).succeeded();
  }

  private static Run diagnose(String name) {
    return Run.canvass("diagnose", folder.resolve(name + ".nc"), "--csv");
  }

  private static Map<String, Csv> byVariable(Run run) {
    assertThat(run.status()).as(run.err()).isEqualTo(3);
    return Csv.parse(run.out()).stream()
        .collect(Collectors.toMap(row -> row.text("variable"), row -> row));
  }

  private static double mean(Map<String, Csv> rows, String variable) {
    return Objects.requireNonNull(rows.get(variable)).number("mean");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain-h5netcdf",
        "plain-netcdf4",
        "compressed-h5netcdf",
        "compressed-netcdf4",
        "unlimited-h5netcdf",
        "unlimited-netcdf4",
        "turned-h5netcdf",
        "turned-netcdf4",
        "bare-h5netcdf",
        "bare-netcdf4",
        "inherited-h5netcdf"
      })
  void everyFormGivesArviZsOwnDiagnostics(String form) {
    Run run = diagnose(form);
    assertThat(run.err()).doesNotContain("Left out");
    Map<String, Csv> found = byVariable(run);
    List<Csv> expected = Csv.read(folder.resolve("expected.csv"));
    assertThat(found.keySet())
        .contains("mu", "θ[Île]", "cube[1,2,0]", "trend[2021]", "switch")
        .hasSameSizeAs(expected);
    for (Csv theirs : expected) {
      String name = theirs.text("variable");
      for (String column : List.of("mean", "rhat", "ess_bulk", "ess_tail", "mcse_mean")) {
        // As in R's posterior, two values have no tail.
        double number =
            name.equals("switch") && column.equals("ess_tail") ? Double.NaN : theirs.number(column);
        assertThat(Objects.requireNonNull(found.get(name), name).number(column))
            .as("%s of %s", column, name)
            .isCloseTo(number, within(1e-9 * Math.abs(theirs.number(column))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain-h5netcdf", "plain-netcdf4"})
  void warmUpAndDivergencesGetAWarning(String form) {
    assertThat(diagnose(form).err()).contains("warm-up, which are left out", "has 3 divergent");
    assertThat(diagnose("only-mu").err()).doesNotContain("warm-up, which", "divergent");
  }

  @ParameterizedTest
  @ValueSource(strings = {"netcdf4", "h5netcdf", "h5py"})
  void namesThatAreNotAsciiStayApart(String writer) {
    Run run = diagnose("greek-" + writer);
    Map<String, Csv> found = byVariable(run);
    assertThat(found).containsOnlyKeys("μ", "τ");
    assertThat(mean(found, "τ")).isCloseTo(mean(found, "μ") + 1, within(1e-12));
    assertThat(run.err().contains("alias")).isEqualTo(writer.equals("h5py"));
  }

  @Test
  void severalFilesAreChainsOfOneFit() {
    Run together =
        Run.canvass(
            "diagnose", folder.resolve("one-chain.nc"), folder.resolve("other-chains.nc"), "--csv");
    assertThat(together.out()).contains("mu,").isEqualTo(diagnose("only-mu").out());
  }

  @Test
  void packedAndMissingValuesAreDecodedAndWhatIsLeftOutIsNamed() {
    Run run = diagnose("odd");
    Map<String, Csv> found = byVariable(run);
    assertThat(found.keySet())
        .containsExactlyInAnyOrder(
            "mu",
            "packed",
            "gap",
            "twice[0]",
            "twice[1]",
            "dated[0 days since 2020-01-01 00:00:00]",
            "dated[7 days since 2020-01-01 00:00:00]");
    assertThat(mean(found, "packed")).isCloseTo(mean(found, "mu"), within(0.0005));
    assertThat(mean(found, "gap")).isNaN();
    assertThat(run.err()).contains("Left out", "word", "fixed");
  }

  @ParameterizedTest
  @CsvSource({
    "prior, no group \"posterior\", prior",
    "stacked, \"chain\" and \"draw\", unstack",
    "nameless, \"chain\" and \"draw\", those names",
    "empty, no draws, finished",
    "classic, netCDF-3, h5netcdf"
  })
  void aFileWithoutChainsIsRefused(String name, String cause, String more) {
    diagnose(name).refused(name + ".nc", cause, more);
  }

  @Test
  void aTruncatedFileIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("plain-netcdf4.nc"));
    for (int length : new int[] {0, 100, whole.length / 2, whole.length - 1}) {
      Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, length));
      diagnose("cut").refused("cut.nc", "truncated");
    }
  }
}
