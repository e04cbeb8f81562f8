package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class FitCommandTest {
  @TempDir Path folder;

  @Test
  void printsEstimatesAndCorrelationsAndWritesTheDesignedColumns() throws IOException {
    Project project = new Project(folder, "[[estimate]]\nstatistic = \"total\"\nby = \"cluster\"");
    Run run = project.fit().succeeded();
    assertThat(run.out())
        .contains(
            "1 to 2",
            "Posterior correlations",
            "Clusters: 30 sampled, 30 unsampled",
            "Domains by cluster: 30 sampled, 30 unsampled");
    assertThat(Files.readString(project.out.resolve("estimates.csv")))
        .startsWith("response,statistic,by,domain,occasion,baseline,estimate,sd,lower,upper,");
    assertThat(Files.readString(project.out.resolve("parameters.csv")))
        .startsWith("variable,mean,median,sd,mad,q5,q95,rhat,ess_bulk,ess_tail,mcse_mean\n");
    assertThat(project.table("residuals.csv")).hasSize(2 * project.sample.rows());
    assertThat(
            project.table("estimates.csv").stream()
                .filter(row -> row.text("domain").equals("59"))
                .map(row -> row.text("baseline") + row.text("occasion")))
        .as("a cluster founded on the second occasion has no first value and no change")
        .containsExactly("2", "2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "as-written"})
  void threadsChangeNoResult(String model) throws IOException {
    Project project =
        new Project(
            folder,
            "[response.y1]\n"
                + "transform = \"log\"\n"
                + "[[estimate]]\n"
                + "statistic = \"gini\"\n"
                + "by = \"group\"");
    project.editModel("as-written", model);
    assertThat(project.fit("--threads", 1, "--draws", 250).out()).contains("Written to");
    Map<String, ByteBuffer> serial = project.results();
    assertThat(project.fit("--threads", 3, "--draws", 250).out()).contains("Written to");
    for (String name : List.of("estimates.csv", "parameters.csv", "residuals.csv")) {
      assertThat(project.results().get(name)).as(name).isEqualTo(serial.get(name));
    }
  }

  @Test
  void sparkIsRefusedWhereNothingIsFilledIn() throws IOException {
    Project project = new Project(folder, "");
    project.fit("--spark", "local[2]", "--parameters-only").refused("--spark", "--parameters-only");
    project.editModel("[population]\nfile = \"frame.csv\"", "");
    project.fit("--spark", "local[2]").refused("--spark", "no [population]");
  }

  @Test
  void unconvergedChainsGiveStatus3AndTheirResults() throws IOException {
    Project project = new Project(folder, "");
    Run run = project.fit("--draws", 30);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("Warning", "not converged", "draws");
    assertThat(project.table("estimates.csv")).hasSize(6);
  }

  @Test
  void parametersOnlyLeavesNoFileOfAnEarlierRun() throws IOException {
    Project project = new Project(folder, "");
    project.fit().succeeded();
    project.fit("--parameters-only").succeeded();
    assertThat(project.results()).containsOnlyKeys("parameters.csv", "chains.h5");
  }

  @Test
  void jeffreysWarnsAndStopsAtTheCollapse() throws IOException {
    Project project =
        new Project(
            folder,
            design -> design.sampledClusters = 10,
            "[prior]\ncluster = \"jeffreys\"\n[sampler]\nscheme = \"centred\"\nwarmup = 100000");
    project.fit().refused("Warning: Jeffreys", "collapsed", "huang-wand");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"inverse-wishart\"",
        "{ name = \"wishart\", rate = 1 }",
        "{ name = \"lkj\", eta = 2 }"
      })
  void everyProperPriorConverges(String prior) throws IOException {
    new Project(folder, "[prior]\ncluster = " + prior).fit("--parameters-only").succeeded();
  }

  @Test
  void labelsStayText() throws IOException {
    List<String> labels = List.of("=1+1", "@home", "-north", "+a/b", "Zürich, \"old\"", "-5");
    Project project = new Project(folder, "[[estimate]]\nstatistic = \"mean\"\nby = \"area\"");
    project
        .withFrame(project.simulation.census.with("area", row -> labels.get(row / 2 % 6)))
        .fit()
        .succeeded();
    assertThat(project.table("estimates.csv").stream().map(row -> row.text("domain")))
        .containsOnly("", "'=1+1", "'@home", "'-north", "'+a/b", "Zürich, \"old\"", "-5");
    assertThat(project.table("residuals.csv"))
        .anyMatch(row -> row.text("residual").startsWith("-"));
    assertThat(ChainsReader.quantities(project.out.resolve("chains.h5")).keySet())
        .contains("mean[y1,area=+a/b,1]", "mean[y2,area=Zürich, \"old\",1 to 2]");
  }
}
