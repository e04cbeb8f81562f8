package dev.canvass.output.store;

import com.google.gson.Gson;
import dev.canvass.fit.Job;
import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PrivateFiles;
import dev.canvass.spec.ChangedSetting;
import dev.canvass.spec.Specification;
import dev.canvass.spec.SpecificationJson;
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
import java.util.Properties;
import java.util.UUID;
import java.util.function.Consumer;

/** The folder in which a run saves its progress, with a note of what run that is. */
public record Checkpoints(Path folder) {
  private static final String VERSION = "version";
  private static final String SPECIFICATION = "specification";

  /** Two builds with one number may still store a specification in different formats. */
  private static final String RELEASE = Version.NUMBER + "/" + ChainsFormat.VERSION;

  /**
   * Keeps an unfinished run's checkpoints if it is to be resumed, and refuses if it is another run.
   */
  public static Checkpoints open(
      OutputFolder output, Job job, boolean resume, Consumer<String> warnings) throws IOException {
    Path folder = output.checkpoints();
    Path note = folder.resolve("run.properties");
    if (resume && Files.exists(note)) {
      Properties saved = new Properties();
      try (Reader in = Files.newBufferedReader(note)) {
        saved.load(in);
      }
      requireSameRun(saved, job);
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
    properties.setProperty(VERSION, RELEASE);
    properties.setProperty(SPECIFICATION, SpecificationJson.write(job.specification()));
    properties.putAll(contents(job));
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

  /** The report's settings may differ, since nothing that is saved depends on them. */
  private static void requireSameRun(Properties saved, Job job) {
    String stored = saved.getProperty(SPECIFICATION);
    if (stored == null || !RELEASE.equals(saved.getProperty(VERSION))) {
      throw changed("the version of Canvass");
    }
    Specification now = job.specification();
    List<ChangedSetting> differences =
        ChangedSetting.between(
            SpecificationJson.read(stored).with(Specification::report, now.report()), now);
    if (!differences.isEmpty()) {
      throw changed(ChangedSetting.describe(differences));
    }
    contents(job)
        .forEach(
            (subject, checksum) -> {
              if (!checksum.equals(saved.getProperty(subject))) {
                throw changed(subject);
              }
            });
  }

  /** Checksums of the data that the draws depend on, by the words for them. */
  private static Map<String, String> contents(Job job) {
    Map<String, String> contents = new LinkedHashMap<>();
    contents.put("the sample", job.checksums().getOrDefault("sample", ""));
    contents.put("the population", job.checksums().getOrDefault("population", ""));
    String extent = new Gson().toJson(job.sample().extent().ofPosterior());
    contents.put(
        "a structured term's areas, neighbours or occasions",
        UUID.nameUUIDFromBytes(extent.getBytes(StandardCharsets.UTF_8)).toString());
    return contents;
  }

  private static InputException changed(String what) {
    return new InputException(
        "The interrupted run cannot be resumed, because this has changed: %s. Restore it, or start again without --resume."
            .formatted(what));
  }
}
