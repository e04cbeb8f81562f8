package dev.canvass.output.store;

import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * The list of the result files that Canvass wrote into a folder, each by its name, size and
 * checksum. The list does not say where a file lies, so it stays true while the files are moved. It
 * is private, since a private file's checksum would confirm a guess of a value in it.
 */
final class Ledger {
  private static final String HEADING = "Canvass replaces only these files.";

  /** Who made a file as it now is. */
  enum Author {
    CANVASS,
    /**
     * The file looks like a result, but it was not listed when written and may have been edited.
     */
    LIKELY_CANVASS,
    USER
  }

  /** A file that is saved again has another time, and so is read again. */
  private record Saved(Path path, long size, FileTime time) {}

  private final Path file;
  private final Map<Saved, String> fingerprints = new HashMap<>();
  private final Map<String, Author> authors = new TreeMap<>();

  /** Reads the list, which is empty if its file is absent. */
  Ledger(Path file) throws IOException {
    this.file = file;
    if (!exists()) {
      return;
    }
    List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
    if (lines.indexOf(HEADING) != 0) {
      throw new InputException(
          file + " is not Canvass's list of its results. Move it, or choose another folder.");
    }
    PrivateFiles.restrict(file);
    for (Author author : Author.values()) {
      String prefix = author + " ";
      lines.stream()
          .filter(line -> line.startsWith(prefix))
          .forEach(line -> authors.put(line.substring(prefix.length()), author));
    }
  }

  boolean exists() {
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  boolean isPrivate() throws IOException {
    return PrivateFiles.isPrivate(file);
  }

  /** Canvass makes no links, so a link is the user's wherever it leads. */
  Author authorOf(Path result) throws IOException {
    return Files.isRegularFile(result, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(result)
        ? authors.getOrDefault(fingerprint(result), Author.USER)
        : Author.USER;
  }

  /** Replaces the list by these files, or leaves it as it was. */
  void replace(Map<Path, Author> results) throws IOException {
    authors.clear();
    for (Map.Entry<Path, Author> result : results.entrySet()) {
      authors.put(fingerprint(result.getKey()), result.getValue());
    }
    List<String> lines = new ArrayList<>(List.of(HEADING));
    authors.forEach((fingerprint, author) -> lines.add(author + " " + fingerprint));
    Path beside = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(beside);
    Files.write(
        PrivateFiles.createFile(beside), lines, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(beside, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private String fingerprint(Path result) throws IOException {
    Saved saved = new Saved(result, Files.size(result), Files.getLastModifiedTime(result));
    String fingerprint = fingerprints.get(saved);
    if (fingerprint == null) {
      CRC32C checksum = new CRC32C();
      try (InputStream in = new CheckedInputStream(Files.newInputStream(result), checksum)) {
        long size = in.transferTo(OutputStream.nullOutputStream());
        fingerprint =
            result.getFileName() + " " + size + " " + Long.toHexString(checksum.getValue());
      }
      fingerprints.put(saved, fingerprint);
    }
    return fingerprint;
  }
}
