package dev.canvass.store;

import dev.canvass.disk.PrivateFiles;
import dev.canvass.input.InputException;
import dev.canvass.job.Job;
import dev.canvass.spec.Definition;
import dev.canvass.spec.Source;
import dev.canvass.spec.Specification;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The folder in which a run saves its progress, with a note of what run that is. */
public record Checkpoints(Path folder) {
  /**
   * Keeps an unfinished run's checkpoints if it is to be resumed, and refuses if it is another run.
   */
  public static Checkpoints open(
      OutputFolder output, Job job, boolean resume, Consumer<String> warnings) throws IOException {
    Path folder = output.checkpoints();
    Path note = folder.resolve("run.properties");
    Map<String, String> identity = identity(job);
    if (resume && Files.exists(note)) {
      Properties saved = new Properties();
      try (Reader in = Files.newBufferedReader(note)) {
        saved.load(in);
      }
      List<String> changed =
          identity.keySet().stream()
              .filter(key -> !Objects.equals(identity.get(key), saved.getProperty(key)))
              .toList();
      if (!changed.isEmpty()) {
        throw new InputException(
            "The interrupted run cannot be resumed, because this has changed: %s. Restore it, or start again without --resume."
                .formatted(String.join(", ", changed)));
      }
      return new Checkpoints(folder);
    }
    if (resume != Files.exists(note)) {
      warnings.accept(
          resume
              ? "There is no interrupted run to resume, so this one starts from the beginning."
              : "This run replaces an interrupted one, which --resume would have continued.");
    }
    new Checkpoints(folder).discard();
    Properties properties = new Properties();
    properties.putAll(identity);
    Path beside = PrivateFiles.createFile(PrivateFiles.createFolder(folder).resolve("run.new"));
    try (Writer out = Files.newBufferedWriter(beside)) {
      properties.store(out, null);
    }
    Files.move(beside, note, StandardCopyOption.ATOMIC_MOVE);
    return new Checkpoints(folder);
  }

  public void discard() throws IOException {
    Files.deleteIfExists(folder.resolve("run.properties"));
    OutputFolder.deleteCheckpoints(folder);
  }

  /** All that the draws depend on. Threads are not among it. */
  private static Map<String, String> identity(Job job) {
    Specification specification = job.specification();
    Map<String, String> identity = new LinkedHashMap<>();
    identity.put("the version of Canvass", Version.NUMBER);
    identity.put(
        "the model",
        Definition.of(specification)
            + Stream.concat(
                    specification.model().termPriors().stream(),
                    Stream.of(
                        specification.model().unitPrior(),
                        specification.estimates().frame(),
                        specification.sampler().centred()))
                .toList());
    identity.put(
        "the levels or the contrasts",
        new TreeMap<>(specification.model().levels()) + Definition.contrasts(job.sample()));
    if (job.sample().sample().layout().isStructured()) {
      identity.put(
          "a structure, or its areas, neighbours or occasions",
          UUID.nameUUIDFromBytes(
                  StoredExtent.text(job.sample().extent()).getBytes(StandardCharsets.UTF_8))
              .toString());
    }
    identity.put("the estimates", specification.allRequests().toString());
    if (specification.estimates().weightedFit()) {
      identity.put(
          "the design of the weighted fit",
          specification.estimates().weight() + " " + specification.estimates().design());
    }
    for (String role : List.of("sample", "population")) {
      Source source =
          role.equals("sample")
              ? specification.files().sample()
              : specification.files().population();
      Object format =
          source instanceof Source.OnDisk onDisk ? new TreeMap<>(onDisk.format().settings()) : "";
      identity.put("the " + role, job.checksums().getOrDefault(role, "") + format);
    }
    identity.put("the seed", Long.toString(specification.sampler().seed()));
    identity.put(
        "chains, warmup, draws or thin",
        List.of(
                specification.sampler().chains(),
                specification.sampler().warmup(),
                specification.sampler().draws(),
                specification.sampler().thin())
            .toString());
    identity.put("--parameters-only", Boolean.toString(specification.sampler().parametersOnly()));
    return identity;
  }
}
