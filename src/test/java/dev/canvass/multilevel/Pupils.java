package dev.canvass.multilevel;

import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Small, unbalanced test data: classes in schools in regions, crossed with raters and towns. Class
 * labels recur in each school, w is constant in a school, and the residual sd depends on x and sex.
 */
public final class Pupils {
  private Pupils() {}

  public static Columns draw(long seed) {
    RandomGenerator random = Simulation.random(seed);
    double[] effects = DoubleStream.generate(random::nextGaussian).limit(50).toArray();
    List<List<Object>> rows = new ArrayList<>();
    for (int school = 0; school < 15; school++) {
      double w = random.nextGaussian();
      double level = effects[school / 3] + random.nextGaussian();
      double slope = 0.7 * random.nextGaussian() + 0.5 * effects[5 + school / 3];
      for (int room = random.nextInt(3); room >= 0; room--) {
        double effect = random.nextGaussian();
        for (int left = 1 + random.nextInt(7); left > 0; left--) {
          double x = 2 + random.nextGaussian();
          int sex = random.nextInt(2);
          int rater = (school + random.nextInt(3)) % 8;
          int town = random.nextInt(6);
          double mean =
              w
                  + level
                  + effect
                  + slope * x
                  + effects[10 + rater]
                  + 0.5 * effects[20 + rater] * x
                  + effects[30 + town];
          double y = mean + 0.4 * Math.exp(0.2 * x + 0.4 * sex) * random.nextGaussian();
          rows.add(List.of(y, x, w, "FM".charAt(sex), school / 3, school, room, rater, town));
        }
      }
    }
    return Columns.of(
        List.of("y", "x", "w", "sex", "region", "school", "room", "rater", "town"), rows);
  }
}
