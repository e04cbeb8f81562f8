package dev.canvass.store;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A folder of results, held by one run at a time, whose files are replaced as a set.
 *
 * <p>New files are written and synced under {@code .canvass/staging}. Renaming that to {@code
 * .canvass/ready} commits them. Then the old files all move to {@code .canvass/previous}, {@code
 * ready} becomes {@code arriving}, and the new files move in. So old and new never stand side by
 * side, and whoever next opens the folder finishes the moves if a kill cut them short.
 */
public final class OutputFolder implements AutoCloseable {
  /** Writes files into a folder. */
  @FunctionalInterface
  interface Content {
    void write(Path staging) throws IOException;
  }

  private final Path folder;
  private final Path work;
  private final FileChannel lock;

  private OutputFolder(Path folder, FileChannel lock) {
    this.folder = folder;
    this.work = workOf(folder);
    this.lock = lock;
  }

  /** Creates the folder if need be. Refuses one that another run is writing to. */
  public static OutputFolder open(Path folder) {
    try {
      OutputFolder opened =
          tryOpen(folder)
              .orElseThrow(
                  () ->
                      new InputException(
                          "Another run is writing to "
                              + folder
                              + ". Wait for it to end, or choose another folder with --out."));
      opened.finishMoves();
      return opened;
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** Finishes a replacement that was cut short, before the folder is read. */
  static void settle(Path folder) {
    if (Files.exists(workOf(folder).resolve("ready"))
        || Files.exists(workOf(folder).resolve("arriving"))) {
      open(folder).close();
    }
  }

  /** The refusal for a write that failed. */
  public static InputException unwritable(Path folder, IOException cause) {
    return new InputException(
        "Cannot write to %s (%s). Earlier results there are unharmed. Free some space or choose another folder with --out; --resume continues from the last checkpoint."
            .formatted(
                folder,
                cause instanceof FileSystemException
                    ? cause.toString().replace("java.nio.file.", "")
                    : cause.getMessage()),
        cause);
  }

  public Path path() {
    return folder;
  }

  /** Where an unfinished run keeps its checkpoints. */
  Path checkpoints() {
    return work.resolve("checkpoint");
  }

  /** Replaces the results, and returns the new files' names. */
  List<String> publish(Content content) {
    Path staging = work.resolve("staging");
    try {
      try {
        delete(staging);
        Files.createDirectory(staging);
        content.write(staging);
        List<String> names =
            ResultFiles.NAMES.stream().filter(name -> Files.exists(staging.resolve(name))).toList();
        for (String name : names) {
          try (FileChannel channel =
              FileChannel.open(staging.resolve(name), StandardOpenOption.WRITE)) {
            channel.force(true);
          }
        }
        delete(work.resolve("previous"));
        Files.move(staging, work.resolve("ready"), StandardCopyOption.ATOMIC_MOVE);
        finishMoves();
        return names;
      } finally {
        delete(staging);
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    } catch (UncheckedIOException e) {
      throw unwritable(folder, Objects.requireNonNull(e.getCause()));
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** Removes one of Canvass's own folders, which hold only files. */
  static void delete(Path directory) throws IOException {
    if (Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> files = Files.list(directory)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(directory);
    }
  }

  private static Path workOf(Path folder) {
    return folder.resolve(".canvass");
  }

  private static Optional<OutputFolder> tryOpen(Path folder) throws IOException {
    for (String name : ResultFiles.NAMES) {
      if (Files.isDirectory(folder.resolve(name))) {
        throw new InputException(
            "%s is a folder, where a result must go. Move it, or choose another folder with --out."
                .formatted(folder.resolve(name)));
      }
    }
    Files.createDirectories(workOf(folder));
    FileChannel channel =
        FileChannel.open(
            workOf(folder).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        return Optional.of(new OutputFolder(folder, channel));
      }
    } catch (OverlappingFileLockException e) {
      // Closing any channel to the file would drop the lock that this process already holds.
      return Optional.empty();
    }
    channel.close();
    return Optional.empty();
  }

  private void finishMoves() throws IOException {
    Path ready = work.resolve("ready");
    Path arriving = work.resolve("arriving");
    if (Files.exists(ready)) {
      moveResults(folder, Files.createDirectories(work.resolve("previous")), ResultFiles.NAMES);
      Files.move(ready, arriving, StandardCopyOption.ATOMIC_MOVE);
    }
    if (Files.exists(arriving)) {
      // estimates.csv leaves first and arrives last: where it is, the whole set is.
      List<String> reversed = new ArrayList<>(ResultFiles.NAMES);
      Collections.reverse(reversed);
      moveResults(arriving, folder, reversed);
      Files.delete(arriving);
    }
  }

  private static void moveResults(Path from, Path to, List<String> names) throws IOException {
    for (String name : names) {
      if (Files.exists(from.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
        Files.move(from.resolve(name), to.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }
}
