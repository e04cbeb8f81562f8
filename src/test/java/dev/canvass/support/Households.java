package dev.canvass.support;

import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A census of 12 areas in 3 states, with 20 households each in two years. Area 0 is sampled whole,
 * area 11 not at all, and the others by a quarter.
 */
public final class Households {
  public static final String FORMULA = "cbind(income, food) ~ size + (1 | area)";

  public final Columns population;
  public final Columns sample;

  public Households() {
    RandomGenerator random = Simulation.random(16);
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < 12; area++) {
      double effect = 0.3 * random.nextGaussian();
      for (int place = 0; place < 20; place++) {
        for (int year = 1; year <= 2; year++) {
          int size = (place + year * (place % 3)) % 5;
          double income = Math.exp(4 + effect - 0.1 * size + 0.4 * random.nextGaussian());
          rows.add(
              List.of(
                  20 * area + place,
                  "a" + area,
                  "s" + area / 4,
                  place % 2 == 0 ? "f" : "m",
                  year,
                  size,
                  30 + 5 * (place % 4),
                  income,
                  income * Math.exp(-1 + 0.2 * random.nextGaussian()),
                  income < 45 ? 1 : 0,
                  area == 0 ? 1 : 4));
        }
      }
    }
    population =
        Columns.of(
            List.of(
                "id", "area", "state", "sex", "year", "size", "line", "income", "food", "poor",
                "weight"),
            rows);
    sample = population.where(row -> row < 40 || (row < 440 && row % 40 < 10));
  }

  /** A short fit of the logs, as a panel in the linked census. */
  public Survey survey() {
    return survey(FORMULA).response("income", Response.log()).response("food", Response.log());
  }

  public Survey survey(String formula) {
    return Survey.of(formula, sample.data())
        .asWritten()
        .occasion("year")
        .unit("id")
        .panel(true)
        .weight("weight")
        .population(Frame.census(population.data()))
        .chains(2)
        .warmup(100)
        .draws(100)
        .thin(1);
  }

  /** The first year's files, and a model file of income that ends so. */
  public Path write(Path folder, String moreOfModel) throws IOException {
    sample.where(row -> sample.text("year", row).equals("1")).write(folder.resolve("sample.csv"));
    population
        .where(row -> population.text("year", row).equals("1"))
        .write(folder.resolve("frame.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "log(income) ~ size + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        unit = "id"
        weight = "weight"
        [sampler]
        warmup = 200
        draws = 500
        [population]
        file = "frame.csv"
        """
            + moreOfModel);
  }
}
