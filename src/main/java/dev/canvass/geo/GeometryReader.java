package dev.canvass.geo;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;
import org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory;

/** Reads one feature's geometry. A fault is noted and not thrown, since the id may follow it. */
final class GeometryReader {
  /** Packed, as a detailed map has millions of positions. */
  static final GeometryFactory FACTORY =
      new GeometryFactory(PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

  /** The member "coordinates", which may come before the "type" that says what it is. */
  private sealed interface Coordinates {}

  /** Without a height, z is NaN. */
  private record Position(double x, double y, double z) implements Coordinates {}

  private record Nested(List<Coordinates> items) implements Coordinates {}

  private static final Coordinates NONE = new Nested(List.of());

  private final JsonReader json;
  private final List<Polygon> polygons = new ArrayList<>();
  private @Nullable GeometryFault fault;
  private boolean hasStrays;

  GeometryReader(JsonReader json) {
    this.json = json;
  }

  List<Polygon> polygons() {
    return polygons;
  }

  boolean hasStrays() {
    return hasStrays;
  }

  Optional<GeometryFault> fault() {
    if (fault == null && polygons.isEmpty() && hasStrays) {
      return Optional.of(GeometryFault.NOT_POLYGON);
    }
    return Optional.ofNullable(fault);
  }

  void read() throws IOException {
    if (json.peek() != JsonToken.BEGIN_OBJECT) {
      hasStrays |= json.peek() != JsonToken.NULL;
      json.skipValue();
      return;
    }
    String type = "";
    Coordinates coordinates = NONE;
    json.beginObject();
    while (json.hasNext()) {
      String name = json.nextName();
      boolean isList = json.peek() == JsonToken.BEGIN_ARRAY;
      if (name.equals("type")) {
        type = GeoJsonFile.label(json);
      } else if (name.equals("coordinates") && isList) {
        coordinates = coordinates();
      } else if (name.equals("geometries") && isList) {
        json.beginArray();
        while (json.hasNext()) {
          read();
        }
        json.endArray();
      } else {
        json.skipValue();
      }
    }
    json.endObject();
    switch (type) {
      case "Polygon" -> addPolygon(coordinates);
      case "MultiPolygon" -> items(coordinates).forEach(this::addPolygon);
      case "GeometryCollection" -> {}
      default -> hasStrays |= !coordinates.equals(NONE);
    }
  }

  private Coordinates coordinates() throws IOException {
    json.beginArray();
    Coordinates read =
        json.hasNext() && json.peek() != JsonToken.BEGIN_ARRAY ? position() : nested();
    json.endArray();
    return read;
  }

  private Nested nested() throws IOException {
    List<Coordinates> items = new ArrayList<>();
    while (json.hasNext()) {
      if (json.peek() == JsonToken.BEGIN_ARRAY) {
        items.add(coordinates());
      } else {
        note(GeometryFault.MISSHAPEN);
        json.skipValue();
      }
    }
    return new Nested(items);
  }

  private Position position() throws IOException {
    double x = number();
    if (!json.hasNext()) {
      note(GeometryFault.MISSHAPEN);
    }
    Position position = new Position(x, number(), number());
    while (json.hasNext()) {
      json.skipValue();
    }
    if (!Double.isFinite(position.x()) || !Double.isFinite(position.y())) {
      note(GeometryFault.NOT_FINITE);
    }
    return position;
  }

  private double number() throws IOException {
    if (!json.hasNext()) {
      return Double.NaN;
    }
    if (json.peek() != JsonToken.NUMBER && json.peek() != JsonToken.STRING) {
      json.skipValue();
      return Double.NaN;
    }
    try {
      return Double.parseDouble(json.nextString());
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private void addPolygon(Coordinates coordinates) {
    List<LinearRing> rings = new ArrayList<>();
    items(coordinates).forEach(ring -> ring(items(ring)).ifPresent(rings::add));
    if (fault == null && !rings.isEmpty()) {
      polygons.add(
          FACTORY.createPolygon(
              rings.get(0), rings.subList(1, rings.size()).toArray(LinearRing[]::new)));
    }
  }

  private Optional<LinearRing> ring(List<Coordinates> items) {
    if (!items.stream().allMatch(Position.class::isInstance)) {
      note(GeometryFault.MISSHAPEN);
    }
    if (fault != null || items.isEmpty()) {
      return Optional.empty();
    }
    Position[] positions = items.stream().map(Position.class::cast).toArray(Position[]::new);
    Position last = positions[positions.length - 1];
    if (positions.length < LinearRing.MINIMUM_VALID_SIZE
        || positions[0].x() != last.x()
        || positions[0].y() != last.y()) {
      note(GeometryFault.UNCLOSED);
      return Optional.empty();
    }
    int dimension = Arrays.stream(positions).allMatch(each -> Double.isFinite(each.z())) ? 3 : 2;
    PackedCoordinateSequence ring =
        new PackedCoordinateSequence.Double(positions.length, dimension, 0);
    for (int i = 0; i < positions.length; i++) {
      ring.setX(i, positions[i].x());
      ring.setY(i, positions[i].y());
      if (dimension == 3) {
        ring.setOrdinate(i, 2, positions[i].z());
      }
    }
    return Optional.of(FACTORY.createLinearRing(ring));
  }

  private List<Coordinates> items(Coordinates coordinates) {
    if (coordinates instanceof Nested nested) {
      return nested.items();
    }
    note(GeometryFault.MISSHAPEN);
    return List.of();
  }

  private void note(GeometryFault found) {
    if (fault == null) {
      fault = found;
    }
  }
}
