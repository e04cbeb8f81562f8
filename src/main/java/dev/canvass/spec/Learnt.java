package dev.canvass.spec;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.time.DateUnit;
import dev.canvass.formula.variable.Constants;
import dev.canvass.model.added.Additions;
import dev.canvass.model.sample.Extent;
import dev.canvass.model.sample.SampleTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a fit has learnt from its data, and needs beside its specification to read a table in the
 * same way again. It is microdata: a knot or a break can be one unit's value, and a checksum would
 * confirm a guess of one.
 *
 * @param constants the centres, knots and breaks of the formula's calls, by their labels
 * @param orders the levels of each factor that is scored or compared
 * @param levels the stated levels of the model's columns, spelt as the fitted rows have them
 * @param checksums the SHA-256 of the "sample" and the "population"
 */
public record Learnt(
    Map<String, double[]> constants,
    Map<String, List<String>> orders,
    Map<String, DateUnit> dates,
    Map<String, List<String>> levels,
    Extent extent,
    Additions additions,
    Map<String, String> checksums) {
  /** Format 9 has no additions. */
  public Learnt {
    additions = Objects.requireNonNullElse(additions, Additions.NONE);
  }

  public static Learnt of(SampleTable sample, Map<String, String> checksums) {
    Constants learnt = sample.constants();
    return new Learnt(
        learnt.all(),
        learnt.orders(),
        learnt.dates(),
        levelsOf(sample),
        sample.extent(),
        sample.additions(),
        checksums);
  }

  /** The {@link #levels} of a sample. */
  public static Map<String, List<String>> levelsOf(SampleTable sample) {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (String name : sample.columns()) {
      Column column = sample.table().column(name);
      if (!column.statedLevels().isEmpty()) {
        levels.put(column.name(), column.factor().levels());
      }
    }
    return levels;
  }

  public static Learnt fromJson(String text) {
    return SpecificationJson.GSON.fromJson(text, Learnt.class);
  }

  public String toJson() {
    return SpecificationJson.GSON.toJson(this);
  }

  /** The sample that the fit made of a table, which has its stated levels already. */
  public SampleTable sample(ModelSettings model, Table table) {
    return SampleTable.of(
        table,
        model.roles(),
        model.responses(),
        extent,
        new Constants(table, model.coding().withDates(dates), constants, orders),
        additions,
        warning -> {});
  }

  /**
   * The same from a copy of the fitted rows alone. Every error in it was fitted, so none is judged
   * again.
   */
  SampleTable sampleOfFittedRows(ModelSettings model, Table rows) {
    return sample(model.withErrorsAsGiven(), rows.withLevels(levels));
  }
}
