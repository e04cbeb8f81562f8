package dev.canvass.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/**
 * The files of an adaptive fit that needs every kind of addition. Its incomes have zeros, heaps at
 * 2 and 5 and a long tail, low ones are oversampled, the areas differ in their covariate, and the
 * sample lacks the published regions.
 */
public final class Incomes {
  public static final String MODEL =
      """
      formula = "y ~ x + (1 | area)"
      sample = "sample.csv"
      unit = "id"
      weight = "weight"
      [design]
      [sampler]
      chains = 2
      warmup = 60
      draws = 100
      thin = 1
      [population]
      file = "frame.csv"
      [[estimate]]
      statistic = ["mean", "share-below"]
      threshold = 2
      by = "region"
      [[estimate]]
      statistic = "poverty-gap"
      threshold = 2
      by = "area"
      """;

  public final Path folder;
  public final Columns population;
  public final Columns sample;

  public Incomes(Path folder) {
    Columns units = Township.population(3000, 1);
    IntToDoubleFunction ofArea = row -> Math.sin(row % Township.AREAS);
    Columns shifted =
        units
            .with("id", row -> "person-" + row)
            .with("x", row -> units.number("x", row) + ofArea.applyAsDouble(row))
            .with("score", row -> units.number("score", row) + ofArea.applyAsDouble(row));
    this.folder = folder;
    this.population = Township.with(shifted, Incomes::income);
    this.sample =
        Designs.poisson(
                population,
                row -> Math.exp(-0.4 * population.number("score", row)),
                400,
                new Random(2))
            .only("id", "area", "x", "y", "weight");
    sample.write(folder.resolve("sample.csv"));
    population.only("id", "area", "region", "x").write(folder.resolve("frame.csv"));
  }

  private static double income(double score) {
    if (score < -1.2) {
      return 0;
    }
    if (Math.abs(score - 0.6) < 0.2) {
      return 2;
    }
    return Math.abs(score - 1.3) < 0.1 ? 5 : Math.exp(score + 0.3 * Math.max(0, score - 1));
  }

  /** Writes the model file, with the first text of each pair replaced by the second. */
  public Path model(String... edits) {
    String text = MODEL;
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(text).contains(edits[i]);
      text = text.replace(edits[i], edits[i + 1]);
    }
    try {
      return Files.writeString(folder.resolve("model.toml"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fits such a model into the folder of a name. The chains are too short to converge. */
  public Path fit(String name, String... edits) {
    Run run = Run.canvass("fit", model(edits), "--out", folder.resolve(name));
    assertThat(run.out()).as(run.err()).contains("Written to");
    return folder.resolve(name);
  }

  /** Fills in from stored chains, into the folder of a name. */
  public Run estimate(Path chains, String name, String... edits) {
    return Run.canvass("estimate", chains, model(edits), "--out", folder.resolve(name));
  }
}
