package dev.canvass.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A small simulated survey in a folder, for tests of the command line to spoil and run. Its model
 * is as written.
 */
public final class Project {
  public final Simulation simulation;
  public final Columns sample;
  public final Path folder;
  public final Path model;
  public final Path out;

  public Project(Path folder, String moreOfModel) throws IOException {
    this(folder, design -> {}, moreOfModel);
  }

  /** Its responses are positive. */
  public Project(Path folder, Consumer<Simulation.Design> shape, String moreOfModel)
      throws IOException {
    this.simulation = new Simulation(shape);
    this.sample =
        simulation.sample(
            Simulation.map(simulation.values(1), t -> Math.round(100 * (t + 10)) / 100.0));
    this.folder = folder;
    this.model = simulation.write(folder, sample, moreOfModel);
    this.out = folder.resolve("out");
  }

  public Project editModel(String from, String to) throws IOException {
    String text = Files.readString(model);
    assertThat(text).contains(from);
    Files.writeString(model, text.replace(from, to));
    return this;
  }

  /** Leaves the choice of the model to its default. */
  public Project adaptive() throws IOException {
    return editModel("model = \"as-written\"\n", "");
  }

  public Project withSample(Columns columns) {
    columns.write(folder.resolve("sample.csv"));
    return this;
  }

  public Project withFrame(Columns columns) {
    columns.write(folder.resolve("frame.csv"));
    return this;
  }

  public Run fit(Object... flags) {
    return Run.canvass(arguments(flags));
  }

  public Object[] arguments(Object... flags) {
    return Stream.concat(Stream.of("fit", model, "--out", out), Arrays.stream(flags)).toArray();
  }

  public List<Csv> table(String name) {
    return Csv.read(out.resolve(name));
  }

  /** Each result file's bytes, in a form that can be compared. The report's lack its date. */
  public Map<String, ByteBuffer> results() throws IOException {
    Map<String, ByteBuffer> files = new TreeMap<>();
    try (Stream<Path> paths = Files.list(out)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        byte[] bytes =
            file.endsWith("report.html")
                ? Files.readString(file)
                    .replaceFirst("<time .*?</time>", "")
                    .getBytes(StandardCharsets.UTF_8)
                : Files.readAllBytes(file);
        files.put(file.getFileName().toString(), ByteBuffer.wrap(bytes));
      }
    }
    return files;
  }
}
