package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ExportTest {
  private static final Path STORED = Path.of("src/test/resources/chains");

  @TempDir Path folder;

  private static Object read(Path file, String path) {
    try (HdfFile hdf = new HdfFile(file)) {
      return hdf.getDatasetByPath(path).getDataFlat();
    }
  }

  /**
   * Those formats stored the log likelihood, which an export computes again. That of the counts in
   * version-4 came from an earlier approximation.
   */
  @ParameterizedTest
  @ValueSource(strings = {"1", "2", "3", "5", "5-areas", "6", "7", "8"})
  void anEarlierFileExportsWhatItHeld(String version) {
    Path stored = STORED.resolve("version-" + version);
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", stored, export).succeeded();
    Path earlier = stored.resolve("chains.h5");
    assertThat((double[]) read(export, "log_likelihood/y"))
        .containsExactly((double[]) read(earlier, "log_likelihood/y"), within(1e-9));
    for (String path : List.of("posterior/beta", "posterior/estimate", "log_likelihood/row")) {
      assertThat(read(export, path)).as(path).isEqualTo(read(earlier, path));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "version-5",
        "version-6",
        "version-8",
        "version-9",
        "version-10",
        "learnt-constants"
      })
  void anExportPredictsAsTheFitDoes(String name) {
    Path stored = STORED.resolve(name);
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", stored, export).succeeded();
    Path rows = stored.resolve("sample.csv");
    assertThat(Run.canvass("predict", export, "--new", rows).succeeded().out())
        .isEqualTo(Run.canvass("predict", stored, "--new", rows).out());
  }

  @Test
  void javaAndTheCommandWriteOneFileThatServesAsAWholeFit() throws IOException {
    Path inputs = STORED.resolve("version-6");
    SurveyFit fit =
        Survey.read(inputs.resolve("model.toml")).asWritten().chains(2).warmup(40).draws(10).fit();
    Path out = folder.resolve("out");
    fit.write(out);
    Path export = folder.resolve("new/folder/fit.nc");
    fit.export(export);
    Run.canvass("export", out, folder.resolve("command.nc")).succeeded();
    for (String path :
        List.of(
            "posterior/u", "unweighted_posterior/u", "posterior/estimate", "log_likelihood/y")) {
      assertThat(read(export, path)).as(path).isEqualTo(read(folder.resolve("command.nc"), path));
    }
    Path again = folder.resolve("again");
    Run.canvass("estimate", export, inputs.resolve("model.toml"), "--out", again);
    assertThat(again.resolve("estimates.csv")).hasSameBinaryContentAs(out.resolve("estimates.csv"));
  }

  @Test
  void anAdaptiveFitsExportServesAsTheFitDoes() throws IOException {
    Project project =
        new Project(
                folder,
                design -> design.fixed = "x",
                "[[estimate]]\nstatistic = 'gini'\nby = 'group'")
            .adaptive();
    project.fit("--chains", 2, "--warmup", 40, "--draws", 10, "--thin", 1);
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", project.out, export).succeeded();
    Path again = folder.resolve("again");
    Run.canvass("estimate", export, project.model, "--out", again);
    for (String name : List.of("estimates.csv", "parameters.csv", "residuals.csv")) {
      assertThat(again.resolve(name)).hasSameBinaryContentAs(project.out.resolve(name));
    }
    Path rows = folder.resolve("sample.csv");
    assertThat(Run.canvass("predict", export, "--new", rows).succeeded().out())
        .isEqualTo(Run.canvass("predict", project.out, "--new", rows).out());
  }

  /** The draws of withheld estimates are in the microdata alone. */
  @Test
  void withheldEstimatesAreExported() throws IOException {
    Project project =
        new Project(
            folder,
            design -> design.fixed = "x",
            "[[estimate]]\nstatistic = 'mean'\nby = 'group'\n[report]\nleast_respondents = 1000");
    project.fit("--chains", 2, "--warmup", 40, "--draws", 10, "--thin", 1);
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", project.out, export).succeeded();
    assertThat(read(export, "posterior/estimate"))
        .isEqualTo(read(project.out.resolve("microdata.h5"), "posterior/estimate"));
  }

  @Test
  void onlyAnEarlierExportIsReplaced() throws IOException {
    Path export = folder.resolve("fit.nc");
    Run.canvass("export", STORED.resolve("version-1"), export).succeeded();
    Run.canvass("export", STORED.resolve("version-2"), export).succeeded();
    assertThat(read(export, "posterior/beta"))
        .isEqualTo(read(STORED.resolve("version-2/chains.h5"), "posterior/beta"));

    Path chains = Files.copy(STORED.resolve("version-1/chains.h5"), folder.resolve("chains.h5"));
    Path notes = Files.writeString(folder.resolve("notes.nc"), "mine");
    for (Path taken : List.of(chains, notes, folder)) {
      Run.canvass("export", chains, taken).refused(taken.toString(), "not an earlier export");
    }
    Run.canvass("export", chains, notes.resolve("fit.nc")).refused("Cannot write", "notes.nc");
    assertThat(folder.toFile().list()).containsOnly("fit.nc", "chains.h5", "notes.nc");
    assertThat(notes).hasContent("mine");
  }
}
