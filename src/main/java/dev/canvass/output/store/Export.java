package dev.canvass.output.store;

import dev.canvass.check.prediction.UnitDraws;
import dev.canvass.fit.Observer;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Writes a whole fit as one private file for ArviZ, with the log likelihood and replicates. */
public final class Export {
  private Export() {}

  public static void ofStoredFit(Path chains, Path file, int threads, Observer observer) {
    requireRoom(file);
    write(ChainsReader.content(chains), file, threads, observer);
  }

  public static void ofResults(Results results, Path file) {
    requireRoom(file);
    write(
        ChainsContent.of(results),
        file,
        results.job().specification().run().threads(),
        warning -> {});
  }

  private static void requireRoom(Path file) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
        && !(Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
            && ChainsFile.isMarked(file, ChainsFormat.EXPORT))) {
      throw new InputException(
          file + " exists, and is not an earlier export. Name another file, such as fit.nc.");
    }
  }

  /** The file is written under another name, so that a failure leaves an earlier one whole. */
  private static void write(ChainsContent content, Path file, int threads, Observer observer) {
    try {
      Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
      Path unfinished =
          PrivateFiles.createTemporaryFile(
              Files.isDirectory(folder) ? folder : Files.createDirectories(folder));
      unfinished.toFile().deleteOnExit();
      try {
        if (!PrivateFiles.isPrivate(unfinished)) {
          observer.warn(OutputFolder.exposed(folder));
        }
        UnitDraws units =
            UnitDraws.of(
                Objects.requireNonNullElse(content.unweighted(), content.posterior()),
                threads,
                observer.stage("Leaving units out"));
        new ChainsWriter(content).writeExport(unfinished, units);
        Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(unfinished);
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    } catch (UncheckedIOException e) {
      throw unwritable(file, Objects.requireNonNull(e.getCause()));
    }
  }

  private static InputException unwritable(Path file, IOException cause) {
    return new InputException(
        "Cannot write %s (%s). Free some space, or name a file in another folder."
            .formatted(file, OutputFolder.reason(cause)),
        cause);
  }
}
