package dev.canvass.validation;

import dev.canvass.support.Csv;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** PURE on 200,000 training rows of the paper's Case 1, in a 1 GB heap. */
public final class PureSpeed {
  private static final int ROWS = 200_000;

  private PureSpeed() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "pure-speed"));
    for (int groups : new int[] {100, 10_000}) {
      TwoPopulations world =
          new TwoPopulations(TwoPopulations.CASES.get(0), groups, Simulation.random(1));
      Path training = world.training(ROWS / groups).write(folder.resolve("training.csv"));
      Path sets = world.sets(1.3, 5, 5, 5).write(folder.resolve("new.csv"));
      for (String hull : List.of("linear", "spline")) {
        String out =
            SmallHeap.time(
                    "%d groups, %s hull".formatted(groups, hull),
                    "extrapolate",
                    "--data",
                    training,
                    "--formula",
                    TwoPopulations.FORMULA,
                    "--new",
                    sets,
                    "--set",
                    "set",
                    "--hull",
                    hull)
                .out();
        System.out.println(
            "  paths and their training rows: "
                + Csv.parse(out).stream()
                    .map(set -> set.text("path") + " " + set.text("training_rows"))
                    .toList());
      }
    }
  }
}
