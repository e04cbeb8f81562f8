package dev.canvass.design;

import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;

/** Persons in households, villages and strata, with uneven weights and a rotation over years. */
final class VillageSample {
  static final int STRATA = 3;

  /** Drawn from each stratum in each year. */
  static final int VILLAGES = 4;

  private static final List<String> NAMES =
      List.of(
          "year",
          "stratum",
          "village",
          "household",
          "id",
          "villages",
          "homes",
          "sex",
          "band",
          "persons",
          "w",
          "x",
          "y");

  private VillageSample() {}

  /** Each later year replaces one village of each stratum. */
  static Columns of(long seed, int years) {
    RandomGenerator random = Simulation.random(seed);
    List<List<?>> rows = new ArrayList<>();
    int id = 0;
    for (int stratum = 0; stratum < STRATA; stratum++) {
      for (int place = 0; place < VILLAGES + years - 1; place++) {
        String village = "v" + stratum + place;
        double effect = 8 * random.nextGaussian();
        for (int person = 0; person < 10; person++, id++) {
          double x = Math.rint(500 + 100 * random.nextGaussian()) / 10;
          double lasting = 40 + x + effect + 5 * random.nextGaussian();
          String sex = random.nextBoolean() ? "f" : "m";
          String band = "b" + random.nextInt(3);
          for (int year = Math.max(1, place + 2 - VILLAGES);
              year <= Math.min(years, place + 1);
              year++) {
            rows.add(
                List.of(
                    year,
                    "s" + stratum,
                    village,
                    village + "h" + person / 2,
                    id,
                    10 + 3 * stratum,
                    20,
                    sex,
                    band,
                    1 + id % 3,
                    random.nextDouble(5, 25),
                    x,
                    Math.rint(10 * (lasting + year + 2 * random.nextGaussian())) / 10));
          }
        }
      }
    }
    return Columns.of(NAMES, rows);
  }

  /** With the columns NAME1 and so on, from the replicate's number and the row. */
  static Columns withSeries(
      Columns sample, String name, int count, ToDoubleBiFunction<Integer, Integer> cell) {
    Columns all = sample;
    for (int r = 0; r < count; r++) {
      int replicate = r;
      all = all.with(name + (r + 1), row -> cell.applyAsDouble(replicate, row));
    }
    return all;
  }

  /** A row's factor in the stratified jackknife of one year, whose scale is 3/4. */
  static double jackknife(Columns sample, int replicate, int row) {
    String left = "v" + replicate / VILLAGES + replicate % VILLAGES;
    return sample.text("village", row).equals(left)
        ? 0
        : sample.text("stratum", row).equals("s" + replicate / VILLAGES)
            ? VILLAGES / (VILLAGES - 1.0)
            : 1;
  }

  /** With that jackknife's whole weights, as repw1 to repw12. */
  static Columns withJackknife(Columns sample) {
    return withSeries(
        sample,
        "repw",
        STRATA * VILLAGES,
        (r, row) -> sample.number("w", row) * jackknife(sample, r, row));
  }
}
