package dev.canvass.store;

import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import dev.canvass.survey.SampleTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One array of /posterior, as the writer and the reader both see it.
 *
 * @param axes its dimensions after chain and draw
 * @param places for each element of one draw, its place in the {@link DrawLayout}
 */
record StoredArray(String name, List<Axis> axes, int[] places) {
  /** A dimension and its labels. */
  record Axis(String name, List<String> labels) {}

  String path() {
    return "posterior/" + name;
  }

  static List<StoredArray> parameters(Layout layout, DrawLayout places) {
    int n = layout.blockSize();
    int d = layout.effects();
    List<StoredArray> arrays = new ArrayList<>();
    arrays.add(
        of(
            "beta",
            i -> i,
            new Axis("occasion", layout.occasions()),
            new Axis("response", layout.responses()),
            new Axis("term", layout.fixedTerms())));
    arrays.add(
        of(
            "Sigma",
            i -> places.sigma(i / (n * n), i / n % n, i % n),
            new Axis("Sigma_block", layout.panel() ? List.of("") : layout.occasions()),
            new Axis("Sigma_row", layout.blockLabels()),
            new Axis("Sigma_column", layout.blockLabels())));
    arrays.add(
        of(
            "Delta",
            i -> places.delta(i / d, i % d),
            new Axis("Delta_row", layout.effectLabels()),
            new Axis("Delta_column", layout.effectLabels())));
    int[] learnt = places.learntResponses();
    if (learnt.length > 0) {
      arrays.add(
          of(
              "box_cox_lambda",
              i -> places.lambda(learnt[i]),
              new Axis(
                  "box_cox_response",
                  Arrays.stream(learnt).mapToObj(layout.responses()::get).toList())));
    }
    return arrays;
  }

  /** The sampled clusters' effects, and the latent values behind censored ones. */
  static List<StoredArray> extras(SampleTable table, DrawLayout places) {
    Sample sample = table.sample();
    List<StoredArray> arrays = new ArrayList<>();
    arrays.add(
        of(
            "u",
            i -> places.effect(0, i),
            new Axis("cluster", sample.clusters()),
            new Axis("effect", sample.layout().effectLabels())));
    List<String> censored = new ArrayList<>();
    for (int row = 0; row < sample.rows(); row++) {
      for (int response = 0; response < sample.y().length; response++) {
        if (sample.censoring(response, row) != 0) {
          censored.add(
              sample.layout().responses().get(response) + ":" + table.table().rowNumber(row));
        }
      }
    }
    if (!censored.isEmpty()) {
      arrays.add(of("latent", places::latent, new Axis("censored", censored)));
    }
    return arrays;
  }

  private static StoredArray of(String name, IntUnaryOperator place, Axis... axes) {
    int size =
        Arrays.stream(axes).mapToInt(axis -> axis.labels().size()).reduce(1, Math::multiplyExact);
    return new StoredArray(name, List.of(axes), IntStream.range(0, size).map(place).toArray());
  }
}
