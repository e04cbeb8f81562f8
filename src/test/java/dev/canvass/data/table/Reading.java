package dev.canvass.data.table;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads files in a folder of its own, and keeps the warnings. */
final class Reading {
  final List<String> warnings = new ArrayList<>();
  final Path file;

  Reading(Path folder) {
    this.file = folder.resolve("data.csv");
  }

  /** Each setting is key=value. */
  Table of(byte[] content, String... settings) {
    try {
      Files.write(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, String> format =
        Arrays.stream(settings)
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    return TableReader.read(file, new FileFormat(format), warnings::add);
  }

  Table of(String text, String... settings) {
    return of(Saved.utf8(text), settings);
  }

  /** A column "x" of cells that are given with " / " between them, beside a column of ids. */
  Column column(String separator, String cells, String... settings) {
    List<List<String>> rows =
        Arrays.stream(cells.split(" / ", -1)).map(cell -> List.of("u", cell)).toList();
    return of(Saved.text(Columns.of(List.of("id", "x"), rows), separator), settings).column("x");
  }

  static List<String> texts(Column column) {
    return IntStream.range(0, column.rows()).mapToObj(column::text).toList();
  }

  static void assertRefused(Runnable step, String... parts) {
    assertThatThrownBy(step::run).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
  }
}
