package dev.canvass.data.geo;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.file.FileBytes;
import dev.canvass.data.table.file.TextSource;
import dev.canvass.input.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The content of a GeoJSON FeatureCollection.
 *
 * @param crs its member of that name, or JSON's null
 */
record GeoJsonFile(List<Feature> features, JsonElement crs) {
  private static final String CONVERT =
      "Save the areas as GeoJSON, with QGIS's Export or ogr2ogr -f GeoJSON.";
  private static final Map<String, String> FOREIGN_MARKS =
      Map.of("\0\0\47\n", "a shapefile", "SQLite format 3", "a GeoPackage");
  private static final int START = 4096;

  /** A brace alone does not show JSON, since a table of GUIDs also starts with one. */
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\s*[\"}]");

  static boolean holdsJson(Path file) {
    // A pipe can be read only once, and the reader of tables explains a file that is absent.
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try {
      String start = refuseForeign(file);
      try (Reader text =
          TextSource.of(new FileBytes(file), Optional.empty(), warning -> {}).open()) {
        CharBuffer first = CharBuffer.allocate(START);
        return text.read(first) > 0 && JSON_OBJECT.matcher(first.flip()).lookingAt();
      } catch (InputException notText) {
        return JSON_OBJECT.matcher(start).lookingAt();
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  static GeoJsonFile read(Path file, Consumer<String> warnings) {
    try (JsonReader json = new JsonReader(text(file, warnings).open())) {
      // Python writes a missing property as NaN, which strict JSON forbids.
      json.setStrictness(Strictness.LENIENT);
      try {
        return collection(file, json);
      } catch (MalformedJsonException | EOFException | JsonParseException e) {
        throw new InputException(
            "%s is not valid JSON: it is damaged or cut short at %.100s. %s"
                .formatted(file, json.getPath(), CONVERT),
            e);
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(file, e);
    }
  }

  /** The next value as a table would label it; empty for null, NaN, a list or an object. */
  static String label(JsonReader json) throws IOException {
    return switch (json.peek()) {
      case STRING, NUMBER -> {
        String text = json.nextString();
        yield text.equals("NaN") ? "" : Labels.canonical(Labels.tidy(text));
      }
      case BOOLEAN -> Boolean.toString(json.nextBoolean());
      default -> {
        json.skipValue();
        yield "";
      }
    };
  }

  /** Returns the first bytes, as one character each. */
  private static String refuseForeign(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(START), StandardCharsets.ISO_8859_1);
      FOREIGN_MARKS.forEach(
          (mark, kind) -> {
            if (start.startsWith(mark)) {
              throw notGeoJson(file, kind);
            }
          });
      return start;
    }
  }

  private static TextSource text(Path file, Consumer<String> warnings) throws IOException {
    if (Files.isRegularFile(file) && refuseForeign(file).startsWith("PK\3\4")) {
      throw notGeoJson(file, "a zip archive, perhaps of a shapefile");
    }
    FileBytes bytes = new FileBytes(file);
    try {
      return TextSource.of(bytes, Optional.empty(), warnings);
    } catch (InputException e) {
      // The refusal of a binary file would advise the formats of tables.
      throw new InputException("%s is not JSON text in UTF-8. %s".formatted(file, CONVERT), e);
    }
  }

  private static GeoJsonFile collection(Path file, JsonReader json) throws IOException {
    if (json.peek() != JsonToken.BEGIN_OBJECT) {
      throw notGeoJson(file, json.peek() == JsonToken.BEGIN_ARRAY ? "a JSON list" : "not JSON");
    }
    String type = "";
    JsonElement crs = JsonNull.INSTANCE;
    List<Feature> features = new ArrayList<>();
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "type" -> type = label(json);
        case "crs" -> crs = JsonParser.parseReader(json);
        case "features" -> readFeatures(file, json, features);
        default -> json.skipValue();
      }
    }
    json.endObject();
    if (!type.equals("FeatureCollection")) {
      throw notGeoJson(
          file,
          switch (type) {
            case "Topology" -> "TopoJSON";
            case "" -> "JSON without a \"type\"";
            default -> "JSON of the type " + Spelling.quote(type);
          });
    }
    if (json.peek() != JsonToken.END_DOCUMENT) {
      throw new InputException(
          file + " goes on after its FeatureCollection. Put all areas in one collection.");
    }
    if (features.isEmpty()) {
      throw new InputException(file + " has no features. " + CONVERT);
    }
    return new GeoJsonFile(features, crs);
  }

  private static void readFeatures(Path file, JsonReader json, List<Feature> features)
      throws IOException {
    if (json.peek() != JsonToken.BEGIN_ARRAY) {
      throw notGeoJson(file, "JSON whose \"features\" are not a list");
    }
    json.beginArray();
    while (json.hasNext()) {
      if (json.peek() != JsonToken.BEGIN_OBJECT) {
        throw new InputException(
            "%s: item %d of \"features\" is not a feature. Remove it, or a comma too many."
                .formatted(file, features.size() + 1));
      }
      features.add(feature(json, features.size() + 1));
    }
    json.endArray();
  }

  private static Feature feature(JsonReader json, int number) throws IOException {
    String id = "";
    Map<String, String> properties = new LinkedHashMap<>();
    FeatureGeometry geometry = FeatureGeometry.EMPTY;
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "id" -> id = label(json);
        case "properties" -> readProperties(json, properties);
        case "geometry" -> geometry = FeatureGeometry.of(JsonParser.parseReader(json));
        default -> json.skipValue();
      }
    }
    json.endObject();
    return new Feature(number, id, properties, geometry);
  }

  private static void readProperties(JsonReader json, Map<String, String> properties)
      throws IOException {
    if (json.peek() != JsonToken.BEGIN_OBJECT) {
      json.skipValue();
      return;
    }
    json.beginObject();
    while (json.hasNext()) {
      properties.put(Labels.tidy(json.nextName()).intern(), label(json));
    }
    json.endObject();
  }

  private static InputException notGeoJson(Path file, String what) {
    return new InputException(
        "%s is %s, and a map must be a GeoJSON FeatureCollection. %s"
            .formatted(file, what, CONVERT));
  }
}
