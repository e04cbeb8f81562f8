package dev.canvass.support;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** A survey of y in some areas in 2020 and 2021, whose model asks for areas.geojson as its map. */
public final class MappedSurvey {
  public static final String MAP = "[map.area]\nfile = 'areas.geojson'\nkey = 'NAME'\n";

  public final Path model;
  public final Path out;

  /** The means rise along the list, and every other area's rises over time while the rest fall. */
  public MappedSurvey(Path folder, List<String> areas) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (CsvWriter sample = CsvWriter.builder().build(folder.resolve("sample.csv"));
        CsvWriter frame = CsvWriter.builder().build(folder.resolve("frame.csv"))) {
      sample.writeRecord("area", "year", "y");
      frame.writeRecord("area", "half", "year", "n");
      for (int area = 0; area < areas.size(); area++) {
        for (int year = 0; year < 2; year++) {
          String name = areas.get(area);
          frame.writeRecord(name, 2 * area < areas.size() ? "W" : "E", "202" + year, "100");
          for (int unit = 0; unit < 6; unit++) {
            double y = 1 + area + year * (area % 2 - 0.5) + random.nextDouble(-1, 1);
            sample.writeRecord(name, "202" + year, Double.toString(y));
          }
        }
      }
    }
    this.out = folder.resolve("out");
    this.model =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            formula = 'y ~ 1 + (1 | area)'
            sample = 'sample.csv'
            model = 'as-written'
            occasion = 'year'
            [population]
            file = 'frame.csv'
            count = 'n'
            [sampler]
            warmup = 100
            draws = 120
            thin = 1
            [[estimate]]
            statistic = 'mean'
            by = 'area'
            """
                + MAP);
  }

  public MappedSurvey edit(String from, String to) throws IOException {
    String text = Files.readString(model);
    assertThat(text).contains(from);
    Files.writeString(model, text.replace(from, to));
    return this;
  }

  public Run run() {
    return Run.canvass("fit", model, "--out", out);
  }

  /** The chains are so short that only some of the estimates converge. */
  public Run fit() {
    Run run = run();
    assertThat(run.status()).as(run.err()).isIn(0, 3);
    return run;
  }
}
