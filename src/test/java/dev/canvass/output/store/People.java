package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A sample of people in areas on two waves, with a column for every kind of response. */
record People(Path folder, Columns sample) {
  private static final int AREAS = 12;

  /** Enough for ArviZ to draw densities and histograms, which it does from 100 values. */
  static final int COUNT = 60;

  /** Writes sample.csv and areas.csv. */
  static People in(Path folder) {
    RandomStream random = new RandomStream(1, RandomStream.Purpose.SIMULATION, 0);
    double[] ofArea =
        Stream.generate(random::nextGaussian).limit(AREAS).mapToDouble(u -> u).toArray();
    List<List<Object>> rows = new ArrayList<>();
    for (int person = 0; person < COUNT; person++) {
      double own = random.nextGaussian();
      for (int wave = 1; wave <= 2; wave++) {
        double x = random.nextGaussian();
        double eta = ofArea[person % AREAS] + 0.5 * x;
        double a = eta + own + 0.5 * random.nextGaussian();
        double b = eta + 0.7 * own + Math.exp(0.3 * x) * random.nextGaussian();
        rows.add(
            List.of(
                "person-" + person,
                "area-" + person % AREAS,
                wave,
                x,
                1 + person % 3,
                a,
                (person + wave) % 7 == 0 ? "" : b,
                Math.exp(0.3 * a + 2),
                Math.max(-1.1, Math.min(1.7, b)),
                Math.rint(a + random.nextGaussian()),
                1e6 + eta + random.nextGaussian(),
                b > 0 ? 1 : 0,
                8,
                Stream.generate(random::nextGaussian).limit(8).filter(z -> z < 0.5 * eta).count(),
                (long) Family.poisson().draw(Given.of(1, 3 + 0.5 * own, 0), random),
                (long) Family.negativeBinomial().draw(Given.of(1, 1 + 0.5 * eta, 0.6), random)));
      }
    }
    Columns sample =
        Columns.of(
            List.of(
                "person", "area", "wave", "x", "w", "a", "b", "pay", "score", "rounded", "far", "y",
                "asked", "agreed", "visits", "größe/m"),
            rows);
    sample.write(folder.resolve("sample.csv"));
    sample
        .where(row -> row % 2 == 0)
        .with("se", row -> 0.1 + 0.05 * (row % 4))
        .write(folder.resolve("areas.csv"));
    return new People(folder, sample);
  }

  /** Writes a model of sample.csv, unless it names another. */
  Path model(String name, String text) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".toml"),
        (text.contains("\nsample = ") ? "" : "sample = \"sample.csv\"\n") + text);
  }

  /** Exports the fit of that name into its own folder. */
  Path export(String name) {
    Path file = folder.resolve(name).resolve("fit.nc");
    Run.canvass("export", folder.resolve(name), file).succeeded();
    return file;
  }

  /** A short run, into the folder of that name. */
  Run fit(String name, String text, Object... flags) throws IOException {
    Run run =
        Run.canvass(
            Stream.concat(
                    Stream.of(
                        "fit",
                        model(name, text),
                        "--out",
                        folder.resolve(name),
                        "--chains",
                        2,
                        "--warmup",
                        150,
                        "--draws",
                        150),
                    Arrays.stream(flags))
                .toArray());
    assertThat(run.out()).as(run.err()).contains("Written to");
    return run;
  }
}
