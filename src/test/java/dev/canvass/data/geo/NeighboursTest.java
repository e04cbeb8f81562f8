package dev.canvass.data.geo;

import static dev.canvass.support.GeoJson.area;
import static dev.canvass.support.GeoJson.box;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Csv;
import dev.canvass.support.GeoJson;
import dev.canvass.support.Needs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class NeighboursTest {
  @TempDir private Path folder;

  /** Fails at any warning. */
  private static List<Set<String>> pairs(Path file, String key) {
    AreaMap map = AreaMap.read(file, key, Assertions::fail);
    return Arrays.stream(map.neighbours())
        .map(pair -> Set.of(map.ids().get(pair[0]), map.ids().get(pair[1])))
        .toList();
  }

  private List<Set<String>> pairs(String... features) {
    return pairs(GeoJson.write(folder, features), "NAME");
  }

  private static Set<Set<String>> listed(Path folder) {
    return Csv.read(folder.resolve("neighbours.csv")).stream()
        .map(row -> Set.of(row.text("from"), row.text("to")))
        .collect(Collectors.toCollection(HashSet::new));
  }

  @Test
  void matchKingCountysList() {
    Path shared = Needs.shared("cases/diabetes");
    assertThat(pairs(shared.resolve("areas.geojson"), "HRA2010v2_"))
        .containsExactlyInAnyOrderElementsOf(listed(shared));
  }

  /** GEOS finds that six of these overlap by a hairline, and that the last are 20 cm apart. */
  @Test
  void matchAustriasListAndTheBordersThatItMisses() {
    Path shared = Needs.shared("cases/austria");
    Set<Set<String>> expected = listed(shared);
    expected.addAll(
        List.of(
            Set.of("Eisenstadt-Umgebung", "Mattersburg"),
            Set.of("Krems an der Donau (Stadt)", "Sankt Pölten (Land)"),
            Set.of("Krems (Land)", "Sankt Pölten (Land)"),
            Set.of("Hollabrunn", "Tulln"),
            Set.of("Graz-Umgebung", "Leoben"),
            Set.of("Graz-Umgebung", "Südoststeiermark"),
            Set.of("Graz-Umgebung", "Murtal")));
    assertThat(pairs(shared.resolve("areas.geojson"), "PB"))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1, 1e6})
  void bridgeHairlinesButNoStraitInAnyUnit(double u) {
    assertThat(
            pairs(
                area("middle", box(0, 0, u, u)),
                area("gap", box(1.0001 * u, 0.3 * u, 2 * u, 0.7 * u)),
                area("overlap", box(-u, 0.3 * u, 0.0001 * u, 0.7 * u)),
                area("corner", box(u, u, 2 * u, 2 * u)),
                area("strait", box(0, -u, u, -0.004 * u))))
        .containsExactly(
            Set.of("middle", "gap"), Set.of("middle", "overlap"), Set.of("middle", "corner"));
  }

  @Test
  void includeAnEnclaveButNotAnIslandInALake() {
    assertThat(
            pairs(
                area("land", box(0, 0, 9, 9), box(1, 1, 2, 2), box(4, 4, 8, 8)),
                area("enclave", box(1, 1, 2, 2)),
                area("island", box(5, 5, 6, 6))))
        .containsExactly(Set.of("land", "enclave"));
  }

  @Test
  void meetAcrossTheAntimeridian() {
    assertThat(
            pairs(
                area("west", box(179, 0, 180, 1)),
                area("east", box(-180, 0, -179, 1)),
                area("astride", box(179.5, 1, -179.5, 2)),
                area("away", box(170, 2, 171, 3))))
        .containsExactly(
            Set.of("west", "east"), Set.of("west", "astride"), Set.of("east", "astride"));
  }

  @Test
  void ofThirtyThousandSquaresAreThoseOfAKingInChess() {
    int columns = 200;
    int rows = 150;
    String[] squares =
        IntStream.range(0, columns * rows)
            .mapToObj(
                i -> {
                  int x = i % columns;
                  int y = i / columns;
                  return area("" + i, box(x, y, x + 1, y + 1));
                })
            .toArray(String[]::new);
    int[][] pairs =
        AreaMap.read(GeoJson.write(folder, squares), "NAME", Assertions::fail).neighbours();
    assertThat(Arrays.stream(pairs).map(pair -> List.of(pair[0], pair[1])).distinct().count())
        .isEqualTo(pairs.length)
        .isEqualTo(4 * columns * rows - 3 * (columns + rows) + 2);
    assertThat(Arrays.asList(pairs))
        .allMatch(
            pair ->
                pair[0] < pair[1]
                    && Math.abs(pair[0] % columns - pair[1] % columns) <= 1
                    && pair[1] / columns - pair[0] / columns <= 1);
  }
}
