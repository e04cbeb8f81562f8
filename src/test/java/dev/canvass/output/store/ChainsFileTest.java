package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ChainsFileTest {
  private static final Path STORED = Path.of("src/test/resources/chains");

  @TempDir Path folder;

  private Path fit() throws IOException {
    Project project =
        new Project(
            folder,
            design -> design.fixed = "x",
            "[[estimate]]\nstatistic = \"mean\"\nby = \"area\"");
    project
        .withFrame(
            project.simulation.census.with("area", row -> row % 3 == 0 ? "Île/Est" : "Ouest"))
        .fit("--draws", 25, "--chains", 3);
    return project.out.resolve("chains.h5");
  }

  @Test
  void ncdumpReadsItsDimensionsAndLabels() throws IOException {
    Needs.tool("netcdf-bin", "sh", "-c", "command -v ncdump");
    String dump =
        Run.process(folder, "ncdump", "-v", "/posterior/term", fit().toString()).succeeded().out();
    assertThat(dump)
        .contains(
            "chain = 3",
            "draw = 25",
            "double beta(chain, draw, ",
            "\"(Intercept)\"",
            "\"x\"",
            "sampling_time")
        .doesNotContain("phony");
  }

  @ParameterizedTest
  @ValueSource(strings = {"netcdf4", "h5netcdf"})
  void xarraySelectsByLabel(String engine) throws IOException {
    Needs.tool(
        "python3-xarray and python3-" + engine,
        Needs.PYTHON,
        "-c",
        "import xarray, netCDF4, h5netcdf");
    Path file = fit();
    Run.canvass("export", file, folder.resolve("fit.nc")).succeeded();
    Files.writeString(
        folder.resolve("read.py"),
        """
        import sys, xarray
        posterior = xarray.open_dataset(sys.argv[1], group="posterior", engine=sys.argv[2])
        print(float(posterior.beta.sel(occasion="2", response="y1", term="x").mean()))
        print(float(posterior.estimate.sel(quantity="mean[y2,area=Île/Est,1 to 2]").mean()))
        print(xarray.open_dataset("fit.nc", group="log_likelihood", engine=sys.argv[2]).y.size / 75)
        """);
    double[] printed =
        Run.process(folder, Needs.PYTHON, "read.py", file.toString(), engine)
            .succeeded()
            .out()
            .lines()
            .mapToDouble(Double::parseDouble)
            .toArray();
    double beta =
        Csv.read(file.resolveSibling("parameters.csv")).stream()
            .filter(row -> row.text("variable").equals("beta[y1:2,x]"))
            .findFirst()
            .orElseThrow()
            .number("mean");
    double change =
        Csv.read(file.resolveSibling("estimates.csv")).stream()
            .filter(
                row ->
                    (row.text("response") + row.text("domain") + row.text("baseline"))
                        .equals("y2Île/Est1"))
            .findFirst()
            .orElseThrow()
            .number("estimate");
    assertThat(printed)
        .containsExactly(
            new double[] {beta, change, Csv.read(folder.resolve("sample.csv")).size()},
            within(1e-12));
  }

  @Test
  void everyFormatVersionHasAStoredFileThatGivesItsEstimates() {
    for (int version = 1; version <= ChainsFormat.VERSION; version++) {
      Path stored = STORED.resolve("version-" + version);
      assertOpensWhole(stored);
      Run.canvass("predict", stored, "--new", stored.resolve("sample.csv")).succeeded();
    }
    assertOpensWhole(STORED.resolve("version-5-areas"));
  }

  private void assertOpensWhole(Path stored) {
    Path out = folder.resolve(stored.getFileName());
    assertThat(Run.canvass("estimate", stored, stored.resolve("model.toml"), "--out", out).out())
        .contains("Written to");
    Map<String, double[][]> before = allQuantities(stored);
    Map<String, double[][]> after = allQuantities(out);
    assertThat(after).containsKey("mean[y1,1 to 2]").containsOnlyKeys(before.keySet());
    // Weighted draws are made again from the unweighted ones, through a decomposition that rounds.
    double tolerance = stored.endsWith("version-6") ? 1e-6 : 1e-12;
    for (Csv then : Csv.read(stored.resolve("parameters.csv"))) {
      String name = then.text("variable");
      assertThat(mean(before.get(name))).isCloseTo(then.number("mean"), within(1e-12));
      assertThat(mean(after.get(name))).isCloseTo(then.number("mean"), within(tolerance));
    }
    // The unsampled units may be drawn anew, given the same draws of the parameters.
    before.forEach(
        (name, chains) -> {
          double[] then = Moments.pool(chains);
          Stochastic.assertNear(
              stored + " " + name,
              mean(after.get(name)),
              Moments.mean(then),
              Moments.sd(then) * Math.sqrt(2.0 / then.length));
        });

    // Alone, a chains.h5 names its draws without the model.
    Map<String, double[][]> alone = ChainsReader.quantities(stored.resolve("chains.h5"));
    assertThat(alone).hasSize(before.size() - (stored.endsWith("version-9") ? 1 : 0));
    alone.forEach((name, chains) -> assertThat(chains).as(name).isDeepEqualTo(before.get(name)));
  }

  /** With those that chains.h5 withholds. */
  private Map<String, double[][]> allQuantities(Path fit) {
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", fit, export).succeeded();
    return ChainsReader.quantities(export);
  }

  private static double mean(double[][] chains) {
    return Moments.mean(Moments.pool(chains));
  }

  @Test
  void aStoredFileWithLearntConstantsPredictsAsItDid() {
    Path stored = STORED.resolve("learnt-constants");
    String predicted =
        Run.canvass("predict", stored, "--new", stored.resolve("sample.csv")).succeeded().out();
    assertThat(Csv.parse(predicted))
        .zipSatisfy(
            Csv.read(stored.resolve("predictions.csv")),
            (now, then) ->
                assertThat(now.number("mean")).isCloseTo(then.number("mean"), within(1e-9)));
  }

  @Test
  void aStoredFileWithoutMicrodataGivesItsParameters() {
    Path stored = STORED.resolve("no-microdata");
    Map<String, double[][]> quantities = ChainsReader.quantities(stored.resolve("chains.h5"));
    assertThat(Csv.read(stored.resolve("parameters.csv")))
        .isNotEmpty()
        .allSatisfy(
            then ->
                assertThat(Moments.mean(Moments.pool(quantities.get(then.text("variable")))))
                    .isCloseTo(then.number("mean"), within(1e-12)));
  }

  @Test
  void aTruncatedFileIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(STORED.resolve("version-1/chains.h5"));
    for (int length : new int[] {0, 5, 100, whole.length / 2, whole.length - 1}) {
      assertRefused(
          Files.write(folder.resolve("chains.h5"), Arrays.copyOf(whole, length)), "truncated");
    }
  }

  @Test
  void foreignAndNewerFilesAreRefused() throws IOException {
    assertRefused(
        Files.writeString(folder.resolve("text.h5"), "chain,draw\n1,1\n"), "of another kind");
    assertRefused(withAttribute("title"), "Canvass did not write it");
    assertRefused(withAttribute("canvass_format_version"), "newer Canvass");
  }

  private Path withAttribute(String name) {
    Path file = folder.resolve(name + ".h5");
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      hdf.putAttribute(name, ChainsFormat.VERSION + 1);
      hdf.putDataset("x", new int[] {1});
    }
    return file;
  }

  private static void assertRefused(Path file, String cause) {
    Run.canvass("predict", file, "--new", STORED.resolve("version-1/sample.csv"))
        .refused(file.toString(), cause);
  }
}
