package dev.canvass.output.store;

import dev.canvass.input.InputException;
import dev.canvass.output.store.Ledger.Author;
import dev.canvass.runtime.disk.PrivateFiles;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder of results, held by one run at a time, whose files are replaced as a set.
 *
 * <p>New files are written and synced under {@code .canvass/staging}. Renaming that to {@code
 * .canvass/ready} commits them. Then the old files all move to {@code .canvass/previous}, {@code
 * ready} becomes {@code arriving}, and the new files move in. So old and new never stand side by
 * side, and whoever next opens the folder finishes the moves if a kill cut them short.
 *
 * <p>Only the files that the {@link Ledger} lists are moved or removed. All that is kept under
 * {@code .canvass} is its owner's alone, since earlier results may hold microdata.
 */
public final class OutputFolder implements AutoCloseable {
  /** Writes files into a folder. */
  @FunctionalInterface
  interface Content {
    void write(Path staging) throws IOException;
  }

  private static final Pattern CHECKPOINT =
      Pattern.compile("run\\.(properties|new)|(chain-\\d+|fill-in)(\\.new)?");

  private final Path folder;
  private final Path work;
  private final Path previous;
  private final FileChannel lock;
  private final Ledger ledger;
  private @Nullable Path kept;

  private OutputFolder(Path folder, FileChannel lock) throws IOException {
    this.folder = folder;
    this.work = workOf(folder);
    this.previous = work.resolve("previous");
    this.lock = lock;
    this.ledger = new Ledger(work.resolve("written"));
  }

  /** Creates the folder if need be. Refuses one that another run is writing to. */
  public static OutputFolder open(Path folder) {
    try {
      FileChannel lock =
          tryLock(folder)
              .orElseThrow(
                  () ->
                      new InputException(
                          "Another run is writing to "
                              + folder
                              + ". Wait for it to end, or choose another folder with --out."));
      try {
        OutputFolder opened = new OutputFolder(folder, lock);
        opened.recover();
        return opened;
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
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
            .formatted(folder, reason(cause)),
        cause);
  }

  static String reason(IOException cause) {
    return cause instanceof FileSystemException
        ? cause.toString().replace("java.nio.file.", "").replaceFirst("Exception", "")
        : String.valueOf(cause.getMessage());
  }

  /** The warning for a folder in which no file can be made private. */
  static String exposed(Path folder) {
    return "The file system of %s cannot keep a file from other users, so all who can open that folder can read the microdata in it. Write to another drive."
        .formatted(folder);
  }

  public Path path() {
    return folder;
  }

  /** Where an unfinished run keeps its checkpoints. */
  Path checkpoints() {
    return work.resolve("checkpoint");
  }

  /**
   * Refuses if a user's file has the name of a result that is to come, and warns of one that will
   * stand among the results and could be taken for one. It also warns of a file system on which no
   * file is private.
   */
  void requireRoom(List<String> coming, Consumer<String> warnings) {
    try {
      if (!ledger.isPrivate()) {
        warnings.accept(exposed(folder));
      }
      Map<Path, Author> ours = resultsIn(folder);
      requireOurs(coming, ours);
      for (Path file : present(folder, ResultFiles.NAMES)) {
        if (!ours.containsKey(file)) {
          warnings.accept(
              "%s is your own file, or one that you have changed. It is left as it is, and is not among this run's results."
                  .formatted(file));
        }
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** Replaces the results, and returns the new files' names. */
  List<String> publish(Content content) {
    Path staging = work.resolve("staging");
    try {
      PrivateFiles.createFolder(staging);
      try {
        content.write(staging);
        List<String> names =
            ResultFiles.NAMES.stream().filter(name -> Files.exists(staging.resolve(name))).toList();
        commit(staging, names);
        finishMoves();
        return names;
      } finally {
        clear(staging, ResultFiles.NAMES::contains);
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

  /** Removes the checkpoints from their folder, and the folder if it holds nothing else. */
  static void deleteCheckpoints(Path directory) throws IOException {
    clear(directory, CHECKPOINT.asMatchPredicate());
  }

  /** Removes the working files of some names from a folder, and the folder if it is then empty. */
  private static void clear(Path directory, Predicate<String> ours) throws IOException {
    if (!Files.isDirectory(directory, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    boolean emptied = true;
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        if (!ours.test(String.valueOf(file.getFileName()))) {
          emptied = false;
        } else if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
          Files.delete(file);
        } else {
          throw inTheWay(List.of(file));
        }
      }
    }
    if (emptied) {
      Files.delete(directory);
    }
  }

  private static Path workOf(Path folder) {
    return folder.resolve(".canvass");
  }

  private static Optional<FileChannel> tryLock(Path folder) throws IOException {
    Files.createDirectories(workOf(folder));
    FileChannel channel =
        FileChannel.open(
            workOf(folder).resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        return Optional.of(channel);
      }
    } catch (OverlappingFileLockException e) {
      // Closing any channel to the file would drop the lock that this process already holds.
      return Optional.empty();
    }
    channel.close();
    return Optional.empty();
  }

  /** Tidies up after a run that was killed, so that another can publish its results. */
  private void recover() throws IOException {
    List<Path> subfolders =
        present(work, List.of("previous", "checkpoint", "kept", "ready", "arriving"));
    refuseAny(
        subfolders.stream()
            .filter(path -> !Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS))
            .toList());
    for (Path subfolder : subfolders) {
      PrivateFiles.restrict(subfolder);
    }
    PrivateFiles.restrict(work.resolve("lock"));
    if (!ledger.exists()) {
      ledger.replace(unlistedResults());
    }
    finishMoves();
    clear(work.resolve("staging"), ResultFiles.NAMES::contains);
    refuseAny(present(work, List.of("staging", "arriving")));
  }

  /** Results have no ledger if an earlier release wrote them, or if they were copied without it. */
  private Map<Path, Author> unlistedResults() throws IOException {
    Map<Path, Author> found = new LinkedHashMap<>();
    List<Path> sets = present(work, List.of("previous", "ready", "arriving"));
    if (!sets.isEmpty() || ResultMarks.looksLikeResult(folder.resolve(ResultFiles.CHAINS))) {
      for (Path set : Stream.concat(Stream.of(folder), sets.stream()).toList()) {
        for (Path file : present(set, ResultFiles.NAMES)) {
          if (ResultMarks.looksLikeResult(file)) {
            found.put(file, Author.LIKELY_CANVASS);
          }
        }
      }
    }
    return found;
  }

  /** The user may have saved a file while the chains ran, so the folder is looked at again. */
  private void commit(Path staging, List<String> names) throws IOException {
    Map<Path, Author> listed = resultsIn(folder);
    requireOurs(names, listed);
    for (Path file : present(staging, names)) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      listed.put(file, Author.CANVASS);
    }
    for (Map.Entry<Path, Author> old : resultsIn(previous).entrySet()) {
      if (old.getValue() == Author.CANVASS) {
        Files.delete(old.getKey());
      } else {
        keep(old.getKey());
      }
    }
    ledger.replace(listed);
    Files.move(staging, work.resolve("ready"), StandardCopyOption.ATOMIC_MOVE);
  }

  private void finishMoves() throws IOException {
    Path ready = work.resolve("ready");
    Path arriving = work.resolve("arriving");
    if (Files.exists(ready)) {
      PrivateFiles.createFolder(previous);
      for (Path old : resultsIn(folder).keySet()) {
        if (isTaken(previous.resolve(old.getFileName()))) {
          keep(old);
        } else {
          PrivateFiles.restrict(moveInto(previous, old));
        }
      }
      Files.move(ready, arriving, StandardCopyOption.ATOMIC_MOVE);
    }
    // estimates.csv leaves first and arrives last: where it is, the whole set is.
    List<Path> fresh = new ArrayList<>(present(arriving, ResultFiles.NAMES));
    Collections.reverse(fresh);
    for (Path file : fresh) {
      moveInto(folder, file);
    }
    clear(arriving, name -> false);
  }

  /** Moves an earlier result to a numbered folder under {@code kept}, which nothing empties. */
  private void keep(Path result) throws IOException {
    for (int number = 1; kept == null || isTaken(kept.resolve(result.getFileName())); number++) {
      Path candidate = work.resolve("kept").resolve(Integer.toString(number));
      kept = isTaken(candidate) ? null : PrivateFiles.createFolder(candidate);
    }
    PrivateFiles.restrict(moveInto(kept, result));
  }

  /** The files in a folder that Canvass wrote, in the order of {@link ResultFiles#NAMES}. */
  private Map<Path, Author> resultsIn(Path directory) throws IOException {
    Map<Path, Author> results = new LinkedHashMap<>();
    for (Path file : present(directory, ResultFiles.NAMES)) {
      results.put(file, ledger.authorOf(file));
    }
    results.values().removeIf(Author.USER::equals);
    return results;
  }

  private void requireOurs(List<String> coming, Map<Path, Author> ours) {
    refuseAny(present(folder, coming).stream().filter(file -> !ours.containsKey(file)).toList());
  }

  private static Path moveInto(Path directory, Path file) throws IOException {
    Path target = directory.resolve(file.getFileName());
    if (isTaken(target)) {
      throw inTheWay(List.of(target));
    }
    return Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
  }

  private static List<Path> present(Path directory, List<String> names) {
    return names.stream().map(directory::resolve).filter(OutputFolder::isTaken).toList();
  }

  private static boolean isTaken(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  private static void refuseAny(List<Path> inTheWay) {
    if (!inTheWay.isEmpty()) {
      throw inTheWay(inTheWay);
    }
  }

  private static InputException inTheWay(List<Path> paths) {
    return new InputException(
        "Canvass replaces nothing that you have made or changed, and this is in the way of its results: %s. Move or rename it, or choose another folder with --out."
            .formatted(paths.stream().map(Path::toString).collect(Collectors.joining(", "))));
  }
}
