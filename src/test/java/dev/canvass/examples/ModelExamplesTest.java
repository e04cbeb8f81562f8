package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.fit.Job;
import dev.canvass.input.InputException;
import dev.canvass.spec.ModelFile;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every toml block is a file that its page's commands use, or part of a file in models/, which some
 * page fits. Any other must pass all of a fit's checks of its input, without a warning: a whole
 * model as it stands in models/, and a fragment within one of the models here.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
final class ModelExamplesTest {
  private final List<ModelKeys> shipped = new ArrayList<>();
  private final List<ModelKeys> hosts = new ArrayList<>();
  private Path file = Path.of("");

  @BeforeAll
  void writeTheModelsData(@TempDir Path folder) throws IOException {
    Run.process(Path.of("."), "cp", "-r", "models/data", folder.toString()).succeeded();
    for (Path model : shippedFiles()) {
      shipped.add(ModelKeys.parse(Files.readString(model)));
    }
    hosts.addAll(shipped);
    hosts.addAll(SchoolModels.writeTo(folder));
    file = folder.resolve("example.toml");
  }

  private static List<Path> shippedFiles() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("models"))) {
      return files.filter(path -> path.toString().endsWith(".toml")).sorted().toList();
    }
  }

  private static String commands(List<Example> examples) {
    return examples.stream()
        .filter(Example::isCommands)
        .map(example -> Transcript.of(example).script())
        .collect(Collectors.joining("\n"));
  }

  static Stream<Example> blocks() {
    return Page.allExamples().stream().filter(example -> example.language().equals("toml"));
  }

  @Test
  void someCommandFitsEachShippedModel() throws IOException {
    assertThat(commands(Page.allExamples()))
        .contains(shippedFiles().stream().map(model -> "canvass fit " + model).toList());
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void aBlockIsUsedOrValid(Example example) throws IOException {
    Optional<String> name = ModelKeys.fileName(example);
    if (name.isPresent()) {
      List<Example> below =
          Page.read(example.page()).examples().stream()
              .filter(other -> other.line() > example.line())
              .toList();
      assertThat(commands(below)).as("The commands below %s", example).contains(" " + name.get());
    } else {
      assertThat(objections(ModelKeys.parse(example.text()))).as("%s", example).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"[report]\ncv_limt = 0.2", "[design]\npsu = 'village'"})
  void aFaultyFragmentFitsNoModel(String toml) throws IOException {
    assertThat(objections(ModelKeys.parse(toml))).hasSizeGreaterThanOrEqualTo(hosts.size());
  }

  /** Empty if some model takes the block, and else what each one has against it. */
  private List<String> objections(ModelKeys block) throws IOException {
    if (shipped.stream().anyMatch(block::isPartOf)) {
      return List.of();
    }
    if (block.isWhole()) {
      return complaints(block);
    }
    List<String> all = new ArrayList<>();
    for (ModelKeys host : hosts) {
      List<String> complaints = complaints(host.with(block));
      if (complaints.isEmpty()) {
        return List.of();
      }
      all.addAll(complaints);
    }
    return all;
  }

  private List<String> complaints(ModelKeys model) throws IOException {
    Files.writeString(file, model.toml());
    List<String> complaints = new ArrayList<>();
    try {
      new Job(ModelFile.read(file), complaints::add);
    } catch (InputException e) {
      complaints.add(e.getMessage());
    }
    return complaints;
  }
}
