package dev.canvass.data.table.file;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;

/**
 * What pandas notes of its data frame in a Parquet file's footer.
 *
 * @param counters the columns of periods and durations, whose stored counts would pass for numbers:
 *     the year 2020 is stored as 50
 * @param range a named index of evenly spaced numbers, which is stored in the note alone
 */
record ParquetPandas(Set<String> counters, Optional<Range> range) {
  private static final Pattern UNNAMED_INDEX = Pattern.compile("__index_level_\\d+__");
  private static final Pattern COUNTER = Pattern.compile("(period|timedelta|duration).*");

  record Range(String name, long start, long step) {
    long at(long row) {
      return start + row * step;
    }
  }

  static ParquetPandas of(FileMetaData footer) {
    JsonObject note =
        Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of()).stream()
            .filter(entry -> entry.getKey().equals("pandas") && entry.isSetValue())
            .map(entry -> JsonParser.parseString(entry.getValue()).getAsJsonObject())
            .findFirst()
            .orElseGet(JsonObject::new);
    return new ParquetPandas(
        objects(note, "columns")
            .filter(column -> COUNTER.matcher(text(column, "numpy_type")).matches())
            .map(column -> text(column, column.has("field_name") ? "field_name" : "name"))
            .collect(Collectors.toSet()),
        objects(note, "index_columns")
            .filter(index -> text(index, "kind").equals("range") && !text(index, "name").isEmpty())
            .flatMap(index -> range(index, footer.getNum_rows()).stream())
            .findFirst());
  }

  /** An index without a name has none in pandas's CSV either, so no formula takes it in. */
  static String header(String stored) {
    return UNNAMED_INDEX.matcher(stored).matches() ? "" : stored;
  }

  /** The note outlives a filter of the rows, after which pandas too ignores the range. */
  private static Optional<Range> range(JsonObject index, long rows) {
    Range range =
        new Range(
            text(index, "name"), index.get("start").getAsLong(), index.get("step").getAsLong());
    long length = -Math.floorDiv(range.start() - index.get("stop").getAsLong(), range.step());
    return length == rows ? Optional.of(range) : Optional.empty();
  }

  private static Stream<JsonObject> objects(JsonObject note, String key) {
    return note.get(key) instanceof JsonArray array
        ? array.asList().stream()
            .filter(JsonElement::isJsonObject)
            .map(JsonElement::getAsJsonObject)
        : Stream.empty();
  }

  private static String text(JsonObject object, String key) {
    JsonElement value = object.get(key);
    return value != null && value.isJsonPrimitive() ? value.getAsString() : "";
  }
}
