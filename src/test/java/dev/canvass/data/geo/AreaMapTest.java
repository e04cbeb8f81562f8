package dev.canvass.data.geo;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static dev.canvass.support.GeoJson.collection;
import static dev.canvass.support.GeoJson.feature;
import static dev.canvass.support.GeoJson.polygon;
import static dev.canvass.support.GeoJson.ring;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.canvass.input.InputException;
import dev.canvass.support.GeoJson;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is read, repaired and refused. */
final class AreaMapTest {
  private static final String SQUARE = polygon(box(0, 0, 1, 1));
  private static final String OTHER = polygon(box(2, 0, 3, 1));

  @TempDir private Path folder;
  private final List<String> warnings = new ArrayList<>();

  private AreaMap read(String... features) {
    return AreaMap.read(GeoJson.write(folder, features), "NAME", warnings::add);
  }

  private Path file(String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve("map"), text, charset);
  }

  private static String of(String... features) {
    return collection(List.of(features));
  }

  private static String shaped(String geometry) {
    return of(area("Sound", box(5, 5, 6, 6)), feature("\"NAME\":\"Ried\"", geometry));
  }

  static Stream<Arguments> badFiles() {
    String ried = area("Ried", box(0, 0, 1, 1));
    return Stream.of(
        arguments("from,to\na,b\n", "is not JSON"),
        arguments("", "cut short"),
        arguments(of(ried).substring(0, 90), "cut short at $.features[0].geometry"),
        arguments("{\"type\" \"x\"}", "not valid JSON"),
        arguments("[" + ried + "]", "is a JSON list"),
        arguments(ried, "is JSON of the type \"Feature\""),
        arguments("{\"type\":\"Topology\",\"arcs\":[]}", "is TopoJSON"),
        arguments("\0\0\47\n\0\0\0\0", "is a shapefile"),
        arguments("PK\3\4", "is a zip archive"),
        arguments(of(), "has no features"),
        arguments(of(ried) + of(ried), "goes on after"),
        arguments(of(ried, "null"), "item 2 of"),
        arguments(of(feature("\"Name\":1,\"x\":2", SQUARE)), "Did you mean \"Name\"?"),
        arguments(of(ried, feature("\"NAME\":null", OTHER)), "1 of the 2 features (number 2)"),
        arguments(of(ried, feature("\"NAME\":\" \"", OTHER)), "1 of the 2 features (number 2)"),
        arguments(of(ried, feature("\"NAME\":NaN", OTHER)), "1 of the 2 features (number 2)"),
        arguments(
            shaped("{\"type\":\"Point\",\"coordinates\":[1,2]}"), "\"Ried\" is not a Polygon"),
        arguments(shaped(SQUARE.replace("Poly", "MultiPoly")), "\"Ried\" has coordinates that"),
        arguments(shaped(polygon("[[0,0],[1,0],[1,1],[0,1]]")), "\"Ried\" has a ring that is not"),
        arguments(shaped(polygon(ring(0, 0, 1, Double.NaN, 1, 1))), "that are not numbers"),
        arguments(shaped(polygon("[[0,0],[1,1e999],[1,1],[0,0]]")), "\"Ried\" has a coordinate"),
        arguments(shaped(polygon("[[0,0],[1,null],[1,1],[0,0]]")), "that are not numbers"),
        arguments(shaped(polygon("[[0,1],[1],[1,1],[0,1]]")), "\"Ried\" has coordinates that"),
        arguments(shaped(polygon("[[0,1],[],[1,1],[0,1]]")), "\"Ried\" has coordinates that"),
        arguments(shaped("\"POLYGON ((0 0, 1 0, 1 1, 0 0))\""), "\"Ried\" has coordinates that"),
        arguments(
            shaped(polygon(ring(0, 0, 2, 2, 2, 0, 0, 2))),
            "\"Ried\" is invalid (the first: Self-intersection at x = 1, y = 1)"),
        arguments(shaped(polygon(ring(0, 0, 1, 1, 2, 2))), "\"Ried\" is invalid"),
        arguments(shaped(polygon(box(0, 0, 2, 2), box(3, 3, 4, 4))), "\"Ried\" is invalid"),
        arguments(of(ried, ried), "overlap list \"Ried\" more than once"),
        arguments(
            of(
                feature("\"NAME\":1,\"AGS\":9162", SQUARE),
                feature("\"NAME\":1.0,\"AGS\":9184", OTHER)),
            "lists \"1\" more than once, in features that differ in \"AGS\""));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badFiles")
  void refuses(String text, String cause) throws IOException {
    Path file = file(text, StandardCharsets.UTF_8);
    assertThatThrownBy(() -> AreaMap.read(file, "NAME", warnings::add))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file.toString())
        .hasMessageContaining(cause);
  }

  @Test
  void spellsIdsAsTablesDo() {
    AreaMap map =
        read(
            feature("\"NAME\":101.0", SQUARE),
            feature("\"NAME\":\"007\",\"rate\":NaN,\"list\":[{}]", OTHER),
            feature("\"NAME\":12345678901234567891", polygon(box(4, 0, 5, 1))),
            area(" Mo\u0308dling ", box(6, 0, 7, 1)));
    assertThat(map.ids()).containsExactly("101", "007", "12345678901234567891", "M\u00f6dling");
    assertThat(warnings).isEmpty();
  }

  @Test
  void takesAFeaturesOwnIdOnlyWhereNoPropertyHasThatName() {
    String own = "{\"id\":7,";
    Path bare = GeoJson.write(folder, own + feature("", SQUARE).substring(1));
    assertThat(AreaMap.read(bare, "id", warnings::add).ids()).containsExactly("7");
    Path both = GeoJson.write(folder, own + feature("\"id\":8", SQUARE).substring(1));
    assertThat(AreaMap.read(both, "id", warnings::add).ids()).containsExactly("8");
  }

  @Test
  void readsMarkedAndWesternTextAndMembersInAnyOrder() throws IOException {
    String text =
        of(
            feature(
                "\"NAME\":\"Mödling\"",
                "{\"coordinates\":[[[0,0,9],[1,0,9],[1,1,9,4],[0,0,9]]],\"type\":\"Polygon\"}"));
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      Path file = file("\uFEFF\r\n " + text, charset);
      assertThat(AreaMap.isGeoJson(file)).isTrue();
      assertThat(AreaMap.read(file, "NAME", warnings::add).ids()).containsExactly("Mödling");
    }
    assertThat(warnings).isEmpty();
    assertThat(AreaMap.read(file(text, StandardCharsets.ISO_8859_1), "NAME", warnings::add).ids())
        .containsExactly("Mödling");
    assertThat(warnings).singleElement().asString().contains("Windows-1252");
  }

  @Test
  void tellsTablesFromMapsByContent() throws IOException {
    for (String table : List.of("from,to\na,b\n", "{3F25-04E0},{9A0C-0305}\n", "", "PK\3\4\1\2")) {
      assertThat(AreaMap.isGeoJson(file(table, StandardCharsets.UTF_8))).as(table).isFalse();
    }
    assertThat(AreaMap.isGeoJson(folder.resolve("absent.geojson"))).isFalse();
    Path shapefile = file("\0\0\47\n", StandardCharsets.UTF_8);
    assertThatThrownBy(() -> AreaMap.isGeoJson(shapefile)).hasMessageContaining("ogr2ogr");
  }

  @Test
  void repairsASmallLoopAndSaysSo() {
    AreaMap map =
        read(
            area("Loop", ring(0, 0, 10, 0, 10, 10.1, 10.1, 10, 0, 10)),
            area("Next", box(-1, 0, 0, 1)));
    assertThat(map.neighbours()).isDeepEqualTo(new int[][] {{0, 1}});
    assertThat(warnings).singleElement().asString().contains("of \"Loop\" is slightly invalid");
  }

  @Test
  void joinsThePartsOfAnAreaAndSaysSo() {
    AreaMap map =
        read(
            feature("\"NAME\":\"Split\",\"OBJECTID\":1,\"km2\":3.1415", SQUARE),
            area("East", box(3, 0, 4, 1)),
            feature("\"NAME\":\"Split\",\"OBJECTID\":3,\"km2\":2.7182", OTHER),
            area("West", box(-1, 0, 0, 1)));
    assertThat(map.ids()).containsExactly("Split", "East", "West");
    assertThat(map.neighbours()).isDeepEqualTo(new int[][] {{0, 1}, {0, 2}});
    assertThat(warnings).singleElement().asString().contains("\"Split\"", "parts of one area");
  }

  @Test
  void tellsOfLinesThatItLeavesOut() {
    String line = "{\"type\":\"LineString\",\"coordinates\":[[1,0],[2,0]]}";
    String mixed =
        "{\"type\":\"GeometryCollection\",\"geometries\":[%s,%s]}".formatted(line, SQUARE);
    assertThat(read(feature("\"NAME\":\"A\"", mixed), area("B", box(2, 0, 3, 1))).neighbours())
        .isEmpty();
    assertThat(warnings).singleElement().asString().contains("\"A\" has points or lines");
  }

  @Test
  void tellsOfAnAreaOnAnotherButNotOfOneInAHole() {
    String town = area("Town", box(1, 1, 2, 2));
    read(area("District", box(0, 0, 9, 9), box(1, 1, 2, 2)), town);
    assertThat(warnings).isEmpty();
    assertThat(read(area("District", box(0, 0, 9, 9)), town).neighbours())
        .isDeepEqualTo(new int[][] {{0, 1}});
    assertThat(warnings).singleElement().asString().contains("on top", "\"Town\", \"District\"");
  }
}
