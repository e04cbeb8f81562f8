package dev.canvass.output.store;

import dev.canvass.check.prediction.ObservedUnit;
import dev.canvass.check.prediction.UnitDraws;
import dev.canvass.data.netcdf.Dimension;
import dev.canvass.data.netcdf.NetCdfWriter.Group;
import dev.canvass.data.netcdf.NumberType;
import dev.canvass.model.sample.SampleTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes the groups of an export that run over the sampled units: the log likelihood, the observed
 * values and their replicates.
 *
 * <p>ArviZ pairs the arrays of one name in the three groups, and its {@code loo} wants only one log
 * likelihood. So where a unit has several values, each response has arrays of its own, and its copy
 * of the units' log likelihood is marked as a coordinate, which only {@code loo} overlooks.
 */
final class UnitGroups {
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_.]{0,63}");

  /** The share of replicates that rounding to 32 bits may make equal to the observed value. */
  private static final double FALSE_TIES = 1e-4;

  /** An observed value, with its replicates and its unit's log likelihood at the stored draws. */
  private record ObservedValue(
      int row, double observed, double[] replicates, double[] logLikelihood) {}

  /** One response's values. The suffix ends the names of its arrays and of their dimension. */
  private record ResponseValues(String suffix, List<ObservedValue> values, NumberType type) {
    String name() {
      return "y" + suffix;
    }

    Dimension rows(Group group) {
      return group.numbered("row" + suffix, values.stream().mapToInt(ObservedValue::row).toArray());
    }

    double[][] each(Function<ObservedValue, double[]> draws) {
      return values.stream().map(draws).toArray(double[][]::new);
    }
  }

  private final SampleTable table;
  private final UnitDraws unitDraws;
  private final boolean oneValueEach;

  private UnitGroups(SampleTable table, UnitDraws unitDraws) {
    this.table = table;
    this.unitDraws = unitDraws;
    this.oneValueEach = table.sample().y().length == 1 && !table.sample().layout().panel();
  }

  /** The function gives a group its dimensions of chains and stored draws. */
  static void write(
      Group root,
      SampleTable table,
      UnitDraws unitDraws,
      Function<Group, List<Dimension>> leading) {
    UnitGroups groups = new UnitGroups(table, unitDraws);
    List<ResponseValues> all =
        IntStream.range(0, table.sample().y().length)
            .mapToObj(groups::series)
            .filter(series -> !series.values().isEmpty())
            .toList();
    Group likelihood = root.group("log_likelihood");
    groups.logLikelihood(likelihood, leading.apply(likelihood), all);
    Group observed = root.group("observed_data");
    Group predictive = root.group("posterior_predictive");
    predictive.attribute("share_of_units", unitDraws.replicates().share());
    List<Dimension> draws = leading.apply(predictive);
    for (ResponseValues series : all) {
      observed.vector(
          series.name(),
          series.rows(observed),
          series.type(),
          series.values().stream().mapToDouble(ObservedValue::observed).toArray());
      byDraw(
          predictive,
          series.name(),
          draws,
          series.rows(predictive),
          series.type(),
          series.each(ObservedValue::replicates));
    }
  }

  private void logLikelihood(Group group, List<Dimension> draws, List<ResponseValues> all) {
    Dimension rows =
        group.numbered(
            "row",
            unitDraws.units().stream()
                .mapToInt(unit -> table.table().rowNumber(unit.row()[0]))
                .toArray());
    byDraw(group, "y", draws, rows, NumberType.DOUBLE, unitDraws.logLikelihood());
    if (oneValueEach) {
      return;
    }
    group.attribute(
        "coordinates", all.stream().map(ResponseValues::name).collect(Collectors.joining(" ")));
    for (ResponseValues series : all) {
      byDraw(
          group,
          series.name(),
          draws,
          series.rows(group),
          NumberType.FLOAT,
          series.each(ObservedValue::logLikelihood));
    }
  }

  private ResponseValues series(int response) {
    List<ObservedValue> values = new ArrayList<>();
    for (int i = 0; i < unitDraws.units().size(); i++) {
      ObservedUnit unit = unitDraws.units().get(i);
      double[][] replicates = unitDraws.replicates().of(i);
      for (int item = 0; item < replicates.length; item++) {
        int row = unit.row()[item];
        if (unit.response()[item] == response) {
          values.add(
              new ObservedValue(
                  table.table().rowNumber(row),
                  table.sample().y()[response][row],
                  replicates[item],
                  unitDraws.logLikelihood()[i]));
        }
      }
    }
    if (!oneValueEach) {
      values.sort(Comparator.comparingInt(ObservedValue::row));
    }
    String name = table.sample().layout().responses().get(response);
    return new ResponseValues(
        oneValueEach ? "" : "_" + (PLAIN_NAME.matcher(name).matches() ? name : response + 1),
        values,
        table.sample().scales().get(response).isCount() ? ofCounts(values) : ofMeasures(values));
  }

  /** ArviZ knows counts by their type. */
  private static NumberType ofCounts(List<ObservedValue> values) {
    return values.stream()
            .allMatch(
                value ->
                    value.observed() <= Integer.MAX_VALUE
                        && Arrays.stream(value.replicates()).allMatch(y -> y <= Integer.MAX_VALUE))
        ? NumberType.INTEGER
        : NumberType.DOUBLE;
  }

  /** Half the size, unless the values are too large for it or too close together. */
  private static NumberType ofMeasures(List<ObservedValue> values) {
    long all = 0;
    long ties = 0;
    for (ObservedValue value : values) {
      double observed = value.observed();
      for (double y : value.replicates()) {
        if (Math.abs(y) > Float.MAX_VALUE) {
          return NumberType.DOUBLE;
        }
        ties += (float) y == (float) observed && y != observed ? 1 : 0;
      }
      all += value.replicates().length;
    }
    return ties <= FALSE_TIES * all ? NumberType.FLOAT : NumberType.DOUBLE;
  }

  /** The values are {@code [row][chain, stored draw]}. */
  private static void byDraw(
      Group group,
      String name,
      List<Dimension> draws,
      Dimension rows,
      NumberType type,
      double[][] values) {
    ColumnReader columns = new ColumnReader(values);
    int stored = draws.get(1).size();
    group.numbers(
        name,
        List.of(draws.get(0), draws.get(1), rows),
        type,
        (chain, draw, slice) -> columns.read(chain * stored + draw, slice));
  }
}
