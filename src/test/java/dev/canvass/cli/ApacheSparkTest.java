package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.file.FileBytes;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.runtime.parallel.SparkLoader;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Incomes;
import dev.canvass.support.Needs;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Spark gives one machine's numbers. Its local workers are sent all that remote ones are, and
 * validation/run spark-cluster tries real ones.
 */
@Tag("thorough")
final class ApacheSparkTest {
  private static WorkerPool pool;

  @TempDir Path folder;

  private static WorkerPool pool() {
    if (pool == null) {
      pool = SparkLoader.connect(Needs.spark().toString(), "local[2]");
    }
    return pool;
  }

  @AfterAll
  static void stop() {
    if (pool != null) {
      pool.close();
    }
  }

  private static double[] draws(Results results) {
    return results.rows().stream()
        .flatMapToDouble(row -> Arrays.stream(results.draws(row)))
        .toArray();
  }

  /** A census whole and in slices, a panel, cells, and areas with a structure. */
  @ParameterizedTest
  @CsvSource({"income,500000", "income,6000", "api,500000", "gcse,500000", "austria,500000"})
  void drawsEqualOneMachines(String name, int sliceRows) {
    Specification specification =
        ModelFile.read(Needs.shared("cases/" + name + "/model.toml"))
            .with(EstimateSettings::sliceRows, sliceRows);
    assertSameOnSpark(specification);
  }

  @Test
  void drawsOfAModelAsWrittenEqualOneMachines() {
    assertSameOnSpark(ModelFile.read(Path.of("models", "care.toml")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"whole", "units"})
  void largeCellsAreFilledAsTheModelFileSays(String way) throws IOException {
    Path gcse = Needs.shared("cases/gcse/model.toml");
    Files.copy(gcse.resolveSibling("sample.csv"), folder.resolve("sample.csv"));
    Columns.read(gcse.resolveSibling("frame.csv"))
        .with("pupils", row -> 2000)
        .write(folder.resolve("frame.csv"));
    String text =
        Files.readString(gcse).replace("[population]", "[population]\nlarge_cells = '" + way + "'");
    assertSameOnSpark(ModelFile.read(Files.writeString(folder.resolve("model.toml"), text)));
  }

  /** The census tells the areas' means and the sample's regions, and the scale has heaps. */
  @Test
  void anAdaptiveFitOfAStreamedCensusEqualsOneMachines() {
    Specification specification =
        ModelFile.read(new Incomes(folder).model()).with(EstimateSettings::sliceRows, 700);

    Results spark = new Job(specification, warning -> {}, pool()).run(null);

    assertThat(draws(spark)).isNotEmpty().containsExactly(draws(Fits.run(specification)));
  }

  private static void assertSameOnSpark(Specification specification) {
    specification =
        specification
            .with(SamplerSettings::chains, 2)
            .with(SamplerSettings::warmup, 20)
            .with(SamplerSettings::draws, 15)
            .with(SamplerSettings::thin, 1);
    Results local = Fits.run(specification);
    Results spark = new Job(specification, warning -> {}, pool()).rerun(local.posterior());
    assertThat(draws(spark)).isNotEmpty().containsExactly(draws(local), within(1e-9));
    assertThat(spark.warnings()).isEqualTo(local.warnings());
    assertThat(spark.describe()).isEqualTo(local.describe());
  }

  /** The model is adaptive, so what it learns of the census must not depend on who reads it. */
  @Test
  void aFitOnSparkWritesOneMachinesTables() {
    String home = Needs.spark().toString();
    Path model = Path.of("models", "poverty.toml").toAbsolutePath();
    List<Object> fit = List.of("fit", model, "--warmup", 30, "--draws", 20, "--thin", 1, "--out");
    Path local = folder.resolve("local");
    Path spark = folder.resolve("spark");
    Run alone = Run.canvass(Stream.concat(fit.stream(), Stream.of(local)).toArray());
    Run run =
        withSpark(
            home, Stream.concat(fit.stream(), Stream.of(spark, "--spark", "local[2]")).toArray());
    assertThat(run.status()).as(run.err()).isEqualTo(alone.status());
    for (String name : List.of("parameters.csv", "estimates.csv", "residuals.csv")) {
      assertThat(spark.resolve(name)).hasSameTextualContentAs(local.resolve(name));
    }
  }

  /** The workers read a frame of cells only when they fill it in, and by then it is gone. */
  @Test
  void aFitKeepsItsChainsWhenSparkFailsAfterThem() throws Exception {
    String home = Needs.spark().toString();
    Project project =
        new Project(
            folder,
            "count = 'count'\n[sampler]\nchains = 1\nwarmup = 100000\ndraws = 20\nthin = 1");
    project.withFrame(project.simulation.census.counted("cluster", "occasion"));
    project.fit();
    byte[] unbroken = Files.readAllBytes(project.out.resolve("estimates.csv"));
    Path frame = folder.resolve("frame.csv");
    Path checkpoints = project.out.resolve(".canvass/checkpoint");
    CompletableFuture<Run> failing =
        CompletableFuture.supplyAsync(
            () -> withSpark(home, project.arguments("--spark", "local[2]")));
    while (!Files.exists(checkpoints) && !failing.isDone()) {
      Thread.sleep(5);
    }
    Path aside = Files.move(frame, folder.resolve("aside.csv"));
    failing.get().refused("frame.csv does not exist");
    assertThat(checkpoints.resolve("chain-0")).isNotEmptyFile();
    Files.move(aside, frame);
    assertThat(project.fit("--resume").err()).doesNotContain("from the beginning");
    assertThat(project.out.resolve("estimates.csv")).hasBinaryContent(unbroken);
  }

  @Test
  void aWorkersRefusalKeepsItsWords() {
    WorkerPool workers = pool();
    assertThatThrownBy(
            () ->
                workers
                    .tasks(2)
                    .map(
                        (shard, none) -> {
                          throw FileBytes.unreadable(
                              Path.of("census.csv"), new NoSuchFileException(""));
                        },
                        share -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("On a Spark worker, census.csv does not exist", "Every worker");
  }

  @Test
  void withoutSparkOrItsMasterNothingIsLost() throws IOException {
    String home = Needs.spark().toString();
    Path model = Path.of("models", "care.toml").toAbsolutePath();
    Run.canvass("fit", model, "--out", folder, "--warmup", 20, "--draws", 10, "--thin", 1);
    byte[] before = Files.readAllBytes(folder.resolve("estimates.csv"));
    int port;
    try (ServerSocket closed = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = closed.getLocalPort();
    }
    String master = "spark://localhost:" + port;
    withSpark("", "estimate", folder, model, "--out", folder, "--spark", master)
        .refused("Set SPARK_HOME");
    assertThatThrownBy(() -> SparkLoader.connect(folder.toString(), master))
        .hasMessageContaining("is not an installation of Spark");
    withSpark(home, "estimate", folder, model, "--out", folder, "--spark", master)
        .refused(master + " cannot be reached");
    withSpark(home, "fit", model, "--out", folder, "--spark", master)
        .refused(master + " cannot be reached");
    assertThat(folder.resolve("estimates.csv")).hasBinaryContent(before);
  }

  private Run withSpark(String home, Object... arguments) {
    List<String> command = new ArrayList<>(List.of("env", "SPARK_HOME=" + home));
    command.addAll(Run.javaCommand(Run.sparkOptions(), arguments));
    return Run.process(folder, command);
  }
}
