package dev.canvass.job;

import dev.canvass.input.InputException;
import dev.canvass.table.FileFormat;
import dev.canvass.table.Table;
import dev.canvass.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Consumer;

/** Where a table comes from. */
public sealed interface Source {
  Table read(Consumer<String> warnings);

  /** The SHA-256 of its file, in hexadecimal; empty for data in memory. */
  String checksum();

  /** A data file. */
  record OnDisk(Path file, FileFormat format) implements Source {
    @Override
    public Table read(Consumer<String> warnings) {
      return TableReader.read(file, format, warnings);
    }

    @Override
    public String checksum() {
      try (InputStream in = Files.newInputStream(file)) {
        return sha256(in);
      } catch (IOException e) {
        throw new InputException(
            "%s cannot be read (%s). Check that it is still there.".formatted(file, e.getMessage()),
            e);
      }
    }
  }

  /** A table that a program has made. */
  record InMemory(Table table) implements Source {
    @Override
    public Table read(Consumer<String> warnings) {
      return table.reportingTo(warnings);
    }

    @Override
    public String checksum() {
      return "";
    }
  }

  private static String sha256(InputStream in) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256.", e);
    }
  }
}
