package dev.canvass.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Data;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.data.table.FileFormat;
import dev.canvass.input.InputException;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Neighbours as a matrix, in the ways that programs save one. */
final class AdjacencyMatrixTest {
  private final List<String> warnings = new ArrayList<>();

  @TempDir Path folder;

  /** The pairs in a file whose lines end in ampersands. */
  private String pairs(String text) throws IOException {
    Path path = Files.writeString(folder.resolve("matrix.csv"), text.replace('&', '\n'));
    NeighbourFile file =
        NeighbourFile.read(
            new EffectSettings.Neighbours(new TableSource.OnDisk(path, FileFormat.DETECTED), null),
            warnings::add);
    return Arrays.stream(file.pairs())
        .map(
            pair ->
                Stream.of(file.ids().get(pair[0]), file.ids().get(pair[1]))
                    .sorted()
                    .collect(Collectors.joining("-")))
        .distinct()
        .sorted()
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",a,b,c,d&a,0,1,0,0&b,1,0,1,0&c,0,1,0,0&d,0,0,0,0|a-b b-c",
        "a,b,c&0,1,0&1,0,1&0,1,0|a-b b-c",
        "id,c,a,b&a,0,0,1&b,1,1,0&c,0,0,1|a-b b-c",
        "id;a;b;c&a;0;1;0&b;0,5;0;0,5&c;0;1;0|a-b b-c",
        ",a,b,c&a,,1,&b,,,1&c,,,|a-b b-c",
        ",a,b,c&a,1,1,0&b,1,1,1&c,0,1,1|a-b b-c",
        ",a,b,c&a,FALSE,TRUE,FALSE&b,TRUE,FALSE,TRUE&c,FALSE,TRUE,FALSE|a-b b-c",
        ",V1,V2,V3&a,0,1,0&b,1,0,1&c,0,1,0|a-b b-c",
        ",a,b,c&1,0,1,0&2,1,0,1&3,0,1,0|a-b b-c",
        ",a,b,c&0,0,1,0&1,1,0,1&2,0,1,0|a-b b-c",
        ",X011,X012,X013&011,0,1,0&012,1,0,1&013,0,1,0|011-012 012-013",
        ",St.Ives,b,c&St Ives,0,1,0&b,1,0,1&c,0,1,0|St Ives-b b-c",
        ",11,12,13&11,0,1,0&12,1,0,1&13,0,1,0|11-12 12-13",
        "11,12,13&0,1,0&1,0,1&0,1,0|11-12 12-13",
        ",3,1,2&1,0,0,1&2,1,1,0&3,0,0,1|1-2 2-3",
        ",from,to&1,a,b&2,b,c&3,c,d|a-b b-c c-d"
      })
  void everyLayoutGivesThePairs(String text, String expected) throws IOException {
    assertThat(pairs(text)).isEqualTo(expected);
    assertThat(warnings).noneMatch(warning -> warning.contains("weights"));
  }

  @Test
  void unequalWeightsAreToldToCountAlike() throws IOException {
    assertThat(pairs(",a,b,c&a,0,2,0&b,2,0,7&c,0,7,0")).isEqualTo("a-b b-c");
    assertThat(warnings).singleElement().asString().contains("all neighbours weigh alike");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",a,b,c&a,0,2,9&b,2,0,7&c,9,7,0|matrix of distances",
        ",a,b,c&a,1,-1,0&b,-1,2,-1&c,0,-1,1|is negative",
        ",a,b,e&a,0,1,0&b,1,0,1&c,0,1,0|has no row of its own",
        ",a,b,c&a,0,1,0&b,1,0,1&b,0,1,0|twice",
        "0,1,0,0&1,0,1,0&0,1,0,1&0,0,1,0|ids in its first line",
        ",a,b,c,d&a,0,1,0,0&b,1,0,1,0|square matrix"
      })
  void aMatrixThatTellsNoNeighboursIsRefused(String text, String cause) {
    assertThatThrownBy(() -> pairs(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theMatrixThatRSavesFitsAsItsPairsDo() {
    Path file = Needs.shared("faults/r-neighbour-matrix/matrix.csv");
    Columns matrix = Columns.read(file);
    List<List<String>> pairs = new ArrayList<>();
    for (int row = 0; row < matrix.rows(); row++) {
      for (int other = 0; other < row; other++) {
        if (matrix.number(matrix.text("", other), row) == 1) {
          pairs.add(List.of(matrix.text("", row), matrix.text("", other)));
        }
      }
    }
    assertThat(pairs).hasSize(49);
    Survey survey =
        Survey.of("y ~ 1 + (1 | zone)", Data.file(file.resolveSibling("sample.csv")))
            .response("y", Response.identity().standardError("se"))
            .structure("zone", "spatial")
            .warmup(40)
            .draws(20);
    String intercept = "beta[y,(Intercept)]";
    assertThat(survey.neighbours("zone", Data.file(file)).fit().draws(intercept))
        .isDeepEqualTo(
            survey
                .neighbours("zone", Columns.of(List.of("from", "to"), pairs).data())
                .fit()
                .draws(intercept));
  }
}
