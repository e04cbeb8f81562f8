package dev.canvass.fit.disclosure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;

/** A census of 12 areas of 20 people, whose rows are in the order of their areas. */
final class Town {
  static final int AREAS = 12;
  static final int PEOPLE = 20;

  /** The first 8 people of each area. */
  static final IntPredicate SAMPLED = row -> row % PEOPLE < 8;

  private Town() {}

  static Columns census() {
    Random random = new Random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < AREAS; area++) {
      double effect = 8 * random.nextGaussian();
      for (int person = 0; person < PEOPLE; person++) {
        double x = random.nextGaussian();
        rows.add(
            List.of(
                "person-" + rows.size(),
                "area" + area,
                person % 2 == 0 ? "clerk" : "nurse",
                x,
                150 + effect + 5 * x + 10 * random.nextGaussian(),
                2.5));
      }
    }
    return Columns.of(List.of("id", "area", "job", "x", "y", "weight"), rows);
  }

  /** Writes both files and a model file with these further keys, and returns the model file. */
  static Path write(Path folder, Columns census, IntPredicate sampled, String keys)
      throws IOException {
    census.where(sampled).write(folder.resolve("sample.csv"));
    census
        .only(census.cells().keySet().stream().filter(c -> !c.equals("y")).toArray(String[]::new))
        .write(folder.resolve("census.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        sample = 'sample.csv'
        unit = 'id'
        weight = 'weight'
        population.file = 'census.csv'
        sampler = { chains = 2, warmup = 150, draws = 100, thin = 1 }
        """
            + keys);
  }

  static Run fit(Path model, Path out) {
    Run run = Run.canvass("fit", model, "--out", out, "--excel");
    assertThat(run.out()).as(run.err()).contains("Written to");
    return run;
  }

  /** Each row that withholds something, such as "mean area0: direct estimate". */
  static List<String> withheld(List<Csv> rows) {
    return rows.stream()
        .filter(row -> !row.text("withheld").isEmpty())
        .map(
            row ->
                "%s %s %s %s: %s"
                    .formatted(
                        row.text("statistic"),
                        row.text("domain"),
                        row.text("baseline"),
                        row.text("occasion"),
                        row.text("withheld").replace(": too few respondents", ""))
                    .replaceAll(" +", " ")
                    .replace(" :", ":"))
        .toList();
  }
}
