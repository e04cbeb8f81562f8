package dev.canvass.check.residual;

import java.util.List;

/**
 * What a fit's residuals are tested against, beside its own formula.
 *
 * @param domains the columns that estimates are broken down by
 * @param weights each fitted row's; empty if there are none
 * @param clusterSizes the units of each row's cluster in the population; empty without one
 * @param allSampled for each term, whether the population has no other levels of it
 * @param oneGrouping whether the model cannot take a term with another grouping
 * @param matched for each response, whether the fill-in takes its distribution from the weighted
 *     sample
 */
public record Suspects(
    List<Domains> domains,
    double[] weights,
    double[] clusterSizes,
    boolean[] allSampled,
    boolean oneGrouping,
    boolean[] matched) {
  /** The columns of some domains, and each fitted row's among them. */
  public record Domains(List<String> columns, int[] ofRow, boolean allSampled) {
    public String column() {
      return String.join(":", columns);
    }
  }
}
