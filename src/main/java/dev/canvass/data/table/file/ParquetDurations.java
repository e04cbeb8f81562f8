package dev.canvass.data.table.file;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;

/**
 * Finds the columns of durations. Parquet stores one as a plain count, such as of microseconds, and
 * only the writer's own schema in the footer tells it from a number.
 */
final class ParquetDurations {
  // These are places and codes in the FlatBuffers tables of Arrow's Message.fbs and Schema.fbs.
  private static final int MESSAGE_HEADER = 2;
  private static final int SCHEMA_FIELDS = 1;
  private static final int FIELD_NAME = 0;
  private static final int FIELD_TYPE = 2;
  private static final int DURATION = 18;
  private static final int CONTINUATION = -1;

  private ParquetDurations() {}

  static Stream<String> names(FileMetaData footer) {
    return Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of()).stream()
        .filter(KeyValue::isSetValue)
        .flatMap(
            note ->
                switch (note.getKey()) {
                  case "ARROW:schema" -> ofArrow(note.getValue());
                  case "org.apache.spark.sql.parquet.row.metadata" -> ofSpark(note.getValue());
                  default -> Stream.empty();
                });
  }

  private static Stream<String> ofSpark(String schema) {
    return JsonParser.parseString(schema)
        .getAsJsonObject()
        .getAsJsonArray("fields")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .filter(field -> field.get("type").toString().startsWith("\"interval"))
        .map(field -> field.get("name").getAsString());
  }

  /** Arrow's schema, which pyarrow, polars and R's arrow store, is a message after its length. */
  private static Stream<String> ofArrow(String encoded) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getMimeDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
    int message = follow(bytes, Integer.BYTES * (bytes.getInt(0) == CONTINUATION ? 2 : 1));
    int schema = follow(bytes, member(bytes, message, MESSAGE_HEADER).orElseThrow());
    int fields = follow(bytes, member(bytes, schema, SCHEMA_FIELDS).orElseThrow());
    return IntStream.rangeClosed(1, bytes.getInt(fields))
        .map(i -> follow(bytes, fields + Integer.BYTES * i))
        .filter(
            field ->
                member(bytes, field, FIELD_TYPE).stream().anyMatch(at -> bytes.get(at) == DURATION))
        .flatMap(field -> member(bytes, field, FIELD_NAME).stream())
        .map(at -> follow(bytes, at))
        .mapToObj(
            name ->
                new String(
                    bytes.array(),
                    name + Integer.BYTES,
                    bytes.getInt(name),
                    StandardCharsets.UTF_8));
  }

  /** Where a table keeps one of its members. It leaves out those that have their default. */
  private static OptionalInt member(ByteBuffer bytes, int table, int place) {
    int offsets = table - bytes.getInt(table);
    int entry = Short.BYTES * (2 + place);
    int offset = entry < bytes.getChar(offsets) ? bytes.getChar(offsets + entry) : 0;
    return offset == 0 ? OptionalInt.empty() : OptionalInt.of(table + offset);
  }

  private static int follow(ByteBuffer bytes, int pointer) {
    return pointer + bytes.getInt(pointer);
  }
}
