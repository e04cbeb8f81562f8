package dev.canvass.data.table.file;

import dev.canvass.runtime.disk.PrivateFiles;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The bytes of a table's file or parts, for a worker that cannot reach them.
 *
 * @param files each file's bytes, by its path below the table's own, which is empty for one file
 */
public record TableCopy(Map<String, byte[]> files) implements Serializable {
  public static TableCopy of(Path path) {
    Optional<ParquetParts> parts = ParquetParts.of(path);
    try {
      if (parts.isEmpty()) {
        return new TableCopy(Map.of("", Files.readAllBytes(path)));
      }
      Map<String, byte[]> files = new HashMap<>();
      for (Path name : parts.get().names()) {
        files.put(name.toString(), Files.readAllBytes(parts.get().root().resolve(name)));
      }
      return new TableCopy(files);
    } catch (IOException e) {
      throw FileBytes.unreadable(path, e);
    }
  }

  /** Puts the files in a temporary folder for as long as a reader of the table's path takes. */
  public <T> T read(Function<Path, T> reader) {
    try {
      Path folder = PrivateFiles.createTemporaryFolder(PrivateFiles.systemFolder());
      try {
        Path table = folder.resolve("table");
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
          Path copy = table.resolve(file.getKey());
          PrivateFiles.createFolder(Objects.requireNonNull(copy.getParent()));
          Files.write(PrivateFiles.createFile(copy), file.getValue());
        }
        return reader.apply(table);
      } finally {
        try (Stream<Path> made = Files.walk(folder)) {
          for (Path each : made.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(each);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
