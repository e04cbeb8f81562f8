package dev.canvass.data.geo;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static dev.canvass.support.GeoJson.feature;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.support.GeoJson;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A feature without a geometry is not drawn and has no neighbours, and the others are unharmed. */
final class EmptyGeometriesTest {
  @TempDir private Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "{\"type\":\"Polygon\",\"coordinates\":[]}",
        "{\"type\":\"MultiPolygon\",\"coordinates\":[[[]]]}",
        "{\"type\":\"MultiPolygon\",\"coordinates\":[[]]}",
        "{\"type\":\"MultiPolygon\",\"coordinates\":null}",
        "{}",
        "{\"type\":\"Point\",\"coordinates\":[]}",
        "{\"type\":\"GeometryCollection\",\"geometries\":[]}"
      })
  void theOthersKeepTheirShapesAndNeighbours(String empty) {
    Path file =
        GeoJson.write(
            folder,
            feature("\"NAME\":\"c\"", empty),
            area("a", box(0, 0, 1, 1)),
            feature("\"NAME\":\"a\"", empty),
            feature("\"NAME\":null", empty),
            area("b", box(1, 0, 2, 1)));
    AreaMap map = AreaMap.read(file, "NAME", warnings::add);
    assertThat(map.ids()).containsExactly("a", "b");
    assertThat(map.listedIds()).containsExactly("a", "b", "c");
    assertThat(map.neighbours()).isDeepEqualTo(new int[][] {{0, 1}});
    assertThat(warnings).singleElement().asString().contains("of \"c\" is null or empty");
  }

  @Test
  void aMapWithoutAnyShapeIsRefused() {
    Path file = GeoJson.write(folder, feature("\"NAME\":\"c\"", "null"));
    assertThatThrownBy(() -> AreaMap.read(file, "NAME", warnings::add))
        .hasMessageContaining("every feature");
  }

  @Test
  void aFitMapsTheOthersAndEstimatesAll() throws IOException {
    Files.write(
        folder.resolve("sample.csv"),
        Stream.concat(
                Stream.of("area,y"),
                IntStream.range(0, 30)
                    .mapToObj(row -> "abc".charAt(row % 3) + "," + row * row % 11))
            .toList());
    Files.writeString(folder.resolve("cells.csv"), "area,N\na,50\nb,50\nc,50\n");
    String model =
        """
        formula = "y ~ 1 + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        population = { file = "cells.csv", count = "N" }
        estimate = [{ statistic = "mean", by = "area" }]
        map.area = { file = '%1$s', key = "name" }
        effect.area = { structure = "spatial", neighbours = '%1$s', key = "name" }
        """
            .formatted(Needs.shared("faults/geo-null/null.geojson"));
    Path file = Files.writeString(folder.resolve("model.toml"), model);
    Run run = Run.canvass("fit", file, "--out", folder, "--draws", 20, "--warmup", 40);
    assertThat(run.out()).as(run.err()).contains("1 pairs among 3 areas", "Islands: 1");
    assertThat(Files.readString(folder.resolve("estimates.geojson")))
        .containsPattern("\"domain\":\"b\"[^}]*},\"geometry\":\\{")
        .containsPattern("\"domain\":\"c\",\"y_mean_estimate\":\\d[^}]*},\"geometry\":null");
  }
}
