package dev.canvass.data.table;

import dev.canvass.support.Columns;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes columns in the ways that people save them. */
final class Saved {
  private Saved() {}

  /** Quotes only the cells that need it. */
  static String text(Columns columns, String separator) {
    UnaryOperator<String> quote =
        cell ->
            cell.contains(separator) || cell.contains("\"") || cell.contains("\n")
                ? '"' + cell.replace("\"", "\"\"") + '"'
                : cell;
    return lines(columns)
        .map(cells -> cells.stream().map(quote).collect(Collectors.joining(separator, "", "\n")))
        .collect(Collectors.joining());
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static byte[] gzip(byte[] content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  static byte[] workbook(Consumer<Workbook> content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "Canvass", "1.0")) {
      content.accept(workbook);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Types the cells as Excel does, from a row and a column counted from 0. */
  static void fill(Worksheet sheet, Columns columns, int top, int left) {
    List<List<String>> lines = lines(columns).toList();
    for (int r = 0; r < lines.size(); r++) {
      for (int c = 0; c < lines.get(r).size(); c++) {
        String cell = lines.get(r).get(c);
        if (cell.matches("\\d{4}-\\d\\d-\\d\\d")) {
          sheet.value(top + r, left + c, LocalDate.parse(cell));
          sheet.style(top + r, left + c).format("dd/mm/yyyy").set();
        } else if (cell.matches("-?\\d+(\\.\\d+)?")) {
          sheet.value(top + r, left + c, Double.parseDouble(cell));
          if (cell.matches("0\\d+")) {
            sheet.style(top + r, left + c).format("0".repeat(cell.length())).set();
          }
        } else if (!cell.isEmpty()) {
          sheet.value(top + r, left + c, cell);
        }
      }
    }
  }

  static Columns withCells(Columns columns, UnaryOperator<String> change) {
    Map<String, List<String>> cells = new LinkedHashMap<>();
    columns
        .cells()
        .forEach((name, column) -> cells.put(name, column.stream().map(change).toList()));
    return new Columns(cells);
  }

  static Columns withNames(Columns columns, UnaryOperator<String> change) {
    Map<String, List<String>> cells = new LinkedHashMap<>();
    columns.cells().forEach((name, column) -> cells.put(change.apply(name), column));
    return new Columns(cells);
  }

  private static Stream<List<String>> lines(Columns columns) {
    return Stream.concat(
        Stream.of(List.copyOf(columns.cells().keySet())),
        IntStream.range(0, columns.rows())
            .mapToObj(row -> columns.cells().values().stream().map(c -> c.get(row)).toList()));
  }
}
