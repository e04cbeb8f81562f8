package dev.canvass.gibbs;

import java.util.List;

/** The kept draws of all chains. */
public final class Draws {
  private final List<String> parameters;
  private final double[][][] values;
  private final int thin;
  private final double seconds;

  Draws(List<String> parameters, double[][][] values, int thin, double seconds) {
    this.parameters = List.copyOf(parameters);
    this.values = values;
    this.thin = thin;
    this.seconds = seconds;
  }

  public List<String> parameters() {
    return parameters;
  }

  public int chains() {
    return values.length;
  }

  public int drawsPerChain() {
    return values[0].length;
  }

  /** The sweeps from one kept draw to the next. */
  public int thin() {
    return thin;
  }

  /** The elapsed time of warm-up and sampling. */
  public double seconds() {
    return seconds;
  }

  /** One value of one draw. The parameters come first, then the model's extras. */
  public double value(int chain, int draw, int index) {
    return values[chain][draw][index];
  }

  /**
   * A parameter's draws as {@code [chain][draw]}.
   *
   * @throws IllegalArgumentException if there is no such parameter
   */
  public double[][] of(String parameter) {
    int index = parameters.indexOf(parameter);
    if (index < 0) {
      throw new IllegalArgumentException("No parameter \"" + parameter + "\" in " + parameters);
    }
    return column(values, index);
  }

  static double[][] column(double[][][] values, int index) {
    double[][] column = new double[values.length][values[0].length];
    for (int chain = 0; chain < column.length; chain++) {
      for (int draw = 0; draw < column[chain].length; draw++) {
        column[chain][draw] = values[chain][draw][index];
      }
    }
    return column;
  }
}
