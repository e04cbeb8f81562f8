package dev.canvass.spec;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.data.table.file.ParquetParts;
import dev.canvass.input.InputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Consumer;

/** Where a table comes from. */
public sealed interface TableSource {
  Table read(Consumer<String> warnings);

  /**
   * The SHA-256 of its file, or of its parts and their names, in hexadecimal; empty for data in
   * memory.
   */
  String checksum();

  /** A data file, or a folder of Parquet parts. */
  record OnDisk(Path file, FileFormat format) implements TableSource {
    @Override
    public Table read(Consumer<String> warnings) {
      return TableReader.read(file, format, warnings);
    }

    @Override
    public String checksum() {
      return ParquetParts.of(file)
          .map(TableSource::checksum)
          .orElseGet(() -> TableSource.checksum(file));
    }
  }

  /** A table that a program has made. */
  record InMemory(Table table) implements TableSource {
    @Override
    public Table read(Consumer<String> warnings) {
      return table.reportingTo(warnings);
    }

    @Override
    public String checksum() {
      return "";
    }
  }

  /** A part's name counts too, since it holds the values of its partitions. */
  private static String checksum(ParquetParts parts) {
    MessageDigest digest = sha256();
    for (Path name : parts.names()) {
      String line = checksum(parts.root().resolve(name)) + "  " + name + "\n";
      digest.update(line.replace(File.separatorChar, '/').getBytes(StandardCharsets.UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static String checksum(Path file) {
    MessageDigest digest = sha256();
    try (InputStream in = Files.newInputStream(file)) {
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw new InputException(
          "%s cannot be read (%s). Check that it is still there.".formatted(file, e.getMessage()),
          e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256.", e);
    }
  }
}
