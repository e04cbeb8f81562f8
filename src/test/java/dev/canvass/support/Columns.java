package dev.canvass.support;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.canvass.Data;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Named columns of text for tests and studies to shape. Each method returns new columns. */
public record Columns(Map<String, List<String>> cells) {
  public static Columns of(List<String> names, List<? extends List<?>> rows) {
    Map<String, List<String>> cells = new LinkedHashMap<>();
    for (String name : names) {
      int column = cells.size();
      cells.put(name, rows.stream().map(row -> text(row.get(column))).toList());
    }
    return new Columns(cells);
  }

  public static Columns read(Path file) {
    List<Csv> rows = Csv.read(file);
    return of(
        List.copyOf(rows.get(0).cells().keySet()),
        rows.stream().map(row -> List.copyOf(row.cells().values())).toList());
  }

  public int rows() {
    return cells.values().iterator().next().size();
  }

  public String text(String name, int row) {
    return cells.get(name).get(row);
  }

  public double number(String name, int row) {
    return text(name, row).isEmpty() ? Double.NaN : Double.parseDouble(text(name, row));
  }

  /** Adds or replaces a column. NaN is an empty cell. */
  public Columns with(String name, IntFunction<Object> cell) {
    Map<String, List<String>> changed = new LinkedHashMap<>(cells);
    changed.put(name, IntStream.range(0, rows()).mapToObj(row -> text(cell.apply(row))).toList());
    return new Columns(changed);
  }

  public Columns withCell(String name, int row, Object value) {
    return with(name, each -> each == row ? value : text(name, each));
  }

  public Columns only(String... names) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    Arrays.stream(names).forEach(name -> kept.put(name, cells.get(name)));
    return new Columns(kept);
  }

  public Columns where(IntPredicate keep) {
    return select(IntStream.range(0, rows()).filter(keep).toArray());
  }

  public Columns select(int[] rows) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    cells.forEach(
        (name, column) -> kept.put(name, Arrays.stream(rows).mapToObj(column::get).toList()));
    return new Columns(kept);
  }

  public Columns shuffled(long seed) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, rows()).boxed().toList());
    Collections.shuffle(order, new Random(seed));
    return select(order.stream().mapToInt(row -> row).toArray());
  }

  /** The distinct rows of some columns, with their number in a column "count". */
  public Columns counted(String... names) {
    Map<List<String>, Integer> counts = new LinkedHashMap<>();
    Columns keys = only(names);
    IntStream.range(0, rows()).forEach(row -> counts.merge(keys.row(row), 1, Integer::sum));
    List<Integer> sizes = List.copyOf(counts.values());
    return of(List.of(names), List.copyOf(counts.keySet())).with("count", sizes::get);
  }

  public Table table() {
    TableBuilder builder = new TableBuilder("simulated data", List.copyOf(cells.keySet()));
    IntStream.range(0, rows()).forEach(row -> builder.add(row + 1, row(row)));
    return builder.build();
  }

  public Data data() {
    Data.Builder builder = Data.named("simulated data");
    cells.forEach((name, column) -> builder.labels(name, column.toArray(String[]::new)));
    return builder.build();
  }

  public Path write(Path file) {
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(file)) {
      csv.writeRecord(cells.keySet());
      IntStream.range(0, rows()).forEach(row -> csv.writeRecord(row(row)));
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> row(int row) {
    return cells.values().stream().map(column -> column.get(row)).toList();
  }

  private static String text(Object cell) {
    return cell instanceof Double number
        ? (number.isNaN() ? "" : Numbers.format(number))
        : cell.toString();
  }
}
