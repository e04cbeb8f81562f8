package dev.canvass.assessment;

import dev.canvass.survey.DrawLayout;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.SampleTable;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Units to predict, in sampled clusters or new ones. */
public final class NewUnits {
  private final Posterior posterior;
  private final Table table;
  private final double[][] x;
  private final double[][] z;
  private final int[] cluster;
  private final int[] occasion;

  /** A row without a cluster, or with one that was not sampled, is in a new cluster. */
  public NewUnits(Posterior posterior, SampleTable sample, Table table, Consumer<String> warnings) {
    this.posterior = posterior;
    this.table = table;
    this.x = sample.fixed().matrix(table);
    this.z = sample.random().matrix(table);
    this.cluster = clusters(sample, table, warnings);
    this.occasion = sample.occasionsOf(table);
  }

  public int rows() {
    return table.rows();
  }

  public int occasion(int row) {
    return occasion[row];
  }

  public boolean isInSampledCluster(int row) {
    return cluster[row] >= 0;
  }

  /**
   * One response's posterior predictive distribution, with a new cluster's effects integrated out.
   */
  public Predictive predict(int row, int response) {
    int slot = posterior.sample().layout().slot(occasion[row], response);
    DrawLayout places = posterior.places();
    double[] means = new double[posterior.draws()];
    double[] unitSds = new double[means.length];
    double[] clusterSds = new double[means.length];
    ResponseScale[] scales = new ResponseScale[means.length];
    for (int draw = 0; draw < means.length; draw++) {
      for (int c = 0; c < x.length; c++) {
        means[draw] += x[c][row] * posterior.get(draw, places.beta(slot, c));
      }
      double variance = 0;
      for (int i = 0; cluster[row] < 0 && i < z.length * z.length; i++) {
        int a = i / z.length;
        int b = i % z.length;
        variance +=
            z[a][row]
                * z[b][row]
                * posterior.get(draw, places.delta(slot * z.length + a, slot * z.length + b));
      }
      means[draw] += cluster[row] < 0 ? 0 : posterior.effectOn(draw, slot, cluster[row], z, row);
      clusterSds[draw] = Math.sqrt(variance);
      unitSds[draw] = Math.sqrt(posterior.unitVariance(draw, slot));
      scales[draw] = posterior.scale(draw, response);
    }
    return Predictive.of(scales, means, clusterSds, unitSds);
  }

  private static int[] clusters(SampleTable sample, Table table, Consumer<String> warnings) {
    List<String> sampled = sample.sample().clusters();
    String name = sample.roles().cluster();
    int[] codes = new int[table.rows()];
    Arrays.fill(codes, -1);
    if (table.find(name).isEmpty()) {
      warnings.accept(
          "%s has no column \"%s\", so each unit is taken to be in a new cluster."
              .formatted(table.source(), name));
      return codes;
    }
    Column column = table.column(name);
    int[] named = IntStream.range(0, codes.length).filter(row -> !column.isMissing(row)).toArray();
    int[] known = table.select(named).column(name).codesAmong(sampled);
    Map<String, String> byLooseForm =
        sampled.stream()
            .collect(Collectors.toMap(Labels::loose, label -> label, (first, second) -> first));
    for (int i = 0; i < named.length; i++) {
      codes[named[i]] = known[i];
      String near = byLooseForm.get(Labels.loose(Labels.canonical(column.text(named[i]))));
      if (known[i] < 0 && near != null) {
        throw column.problem(
            named[i],
            "differs from the sampled cluster \"%s\" only by zero padding, case or spaces. Write it as the sample does, or leave it empty for a new cluster."
                .formatted(near));
      }
    }
    return codes;
  }
}
