package dev.canvass;

import dev.canvass.input.InputException;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.runtime.value.Records;

/** The list of the population, which by default includes the sampled units. It is immutable. */
public final class Frame {
  final Data data;
  final FrameSettings settings;

  private Frame(Data data, FrameSettings settings) {
    this.data = data;
    this.settings = settings;
  }

  /** One row for each unit and occasion. {@link Survey#unit} links it to the sample. */
  public static Frame census(Data data) {
    return new Frame(data, new FrameSettings(null, false, 0, false));
  }

  /** One row for each cell of units that share their covariates, with a column of their number. */
  public static Frame cells(Data data, String count) {
    return new Frame(data, new FrameSettings(count, false, 0, false));
  }

  /** Cells whose rows hold their covariates' means. It serves untransformed means and totals. */
  public static Frame means(Data data, String count) {
    return new Frame(data, new FrameSettings(count, true, 0, false));
  }

  /** This frame lists only the sampled clusters, drawn with equal probability from so many. */
  public Frame drawnFrom(int clusters) {
    return sampled(clusters, false);
  }

  /** This frame lists only the sampled clusters, drawn in proportion to their size from so many. */
  public Frame drawnBySizeFrom(int clusters) {
    return sampled(clusters, true);
  }

  /** Leaves out the rows that lack a value, with a warning. By default they are refused. */
  public Frame droppingIncompleteRows() {
    return with(FrameSettings::dropsIncomplete, true);
  }

  /**
   * Predicts every listed unit, and takes none for a sampled one, as poststratification does.
   * Counts may then be estimates with fractions.
   */
  public Frame withoutSample() {
    return with(FrameSettings::includesSample, false);
  }

  /** A unit counts in every statistic as many times as this column says. The sample has it too. */
  public Frame members(String column) {
    return with(FrameSettings::members, column);
  }

  /**
   * Draws every unit of a large cell, as {@code large_cells = "units"} does. By default a cell of
   * 1,000 units or more is drawn whole, with exact counts and the right moments.
   */
  public Frame unitByUnit() {
    return new Frame(data, settings.unitByUnit());
  }

  private <V> Frame with(Records.Accessor<FrameSettings, V> setting, V value) {
    return new Frame(data, Records.with(settings, setting, value));
  }

  private Frame sampled(int clusters, boolean proportional) {
    if (clusters < 1) {
      throw new InputException(
          "The population has " + clusters + " clusters. Give a positive number.");
    }
    return with(FrameSettings::clusters, clusters).with(FrameSettings::proportional, proportional);
  }
}
