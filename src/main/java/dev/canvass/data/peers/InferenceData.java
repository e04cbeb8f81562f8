package dev.canvass.data.peers;

import dev.canvass.data.netcdf.NetCdfReader;
import dev.canvass.data.netcdf.Variables;
import dev.canvass.data.netcdf.Variables.DataVariable;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.runtime.parallel.Heap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The chains in the group {@code posterior} of a netCDF-4 file, as ArviZ writes it. */
public final class InferenceData {
  private static final String POSTERIOR = "posterior";
  private static final String STATISTICS = "sample_stats";
  private static final String CHAIN = "chain";
  private static final String DRAW = "draw";

  private final Path file;
  private final NetCdfReader reader;
  private final Consumer<String> warnings;

  private InferenceData(Path file, NetCdfReader reader, Consumer<String> warnings) {
    this.file = file;
    this.reader = reader;
    this.warnings = warnings;
  }

  /** Each element of each variable by name, as {@code [chain][draw]}. */
  public static Map<String, double[][]> quantities(Path file, Consumer<String> warnings) {
    try (NetCdfReader reader = new NetCdfReader(file)) {
      if (reader.isTruncated()) {
        throw new InputException(file + " is truncated. Copy it again, or save it again.");
      }
      return new InferenceData(file, reader, warnings).quantities();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | InternalError e) {
      throw new InputException(
          "%s is not a whole netCDF-4 file: it is truncated, damaged or of another kind. Copy it again, or save it again."
              .formatted(file),
          e);
    }
  }

  private Map<String, double[][]> quantities() {
    List<String> groups = reader.groups();
    if (!groups.contains(POSTERIOR)) {
      throw new InputException(
          "%s has no group \"posterior\"%s. Give a whole InferenceData with a sampler's draws, as its to_netcdf saves it."
              .formatted(file, groups.isEmpty() ? "" : ", only " + Spelling.list(groups)));
    }
    Variables posterior = reader.variables(POSTERIOR);
    Map<String, double[][]> quantities = new LinkedHashMap<>();
    for (DataVariable variable : ofDraws(posterior.all())) {
      List<String> names = names(posterior, variable);
      double[][][] values = values(posterior, variable, names.size());
      for (int i = 0; i < values.length; i++) {
        ChainSet.put(quantities, names.get(i), values[i], file);
      }
    }
    if (groups.contains("warmup_posterior")) {
      warnings.accept(file + " has draws of warm-up, which are left out.");
    }
    if (groups.contains(STATISTICS)) {
      warnOfDivergences(reader.variables(STATISTICS));
    }
    return quantities;
  }

  /** The variables that can be judged. Those of one selected chain have lost that dimension. */
  private List<DataVariable> ofDraws(List<DataVariable> all) {
    List<String> needed =
        all.stream().anyMatch(variable -> variable.dimensions().contains(CHAIN))
            ? List.of(CHAIN, DRAW)
            : List.of(DRAW);
    List<DataVariable> kept =
        all.stream()
            .filter(variable -> variable.numeric() && variable.dimensions().containsAll(needed))
            .toList();
    if (kept.isEmpty()) {
      throw new InputException(
          "The posterior in %s has no numbers with the dimensions \"chain\" and \"draw\". Give its dimensions those names, and unstack any that combines them."
              .formatted(file));
    }
    if (kept.stream().allMatch(variable -> size(variable) == 0)) {
      throw new InputException(
          file + " holds no draws. Check that the sampler finished writing it.");
    }
    List<String> others =
        all.stream().filter(variable -> !kept.contains(variable)).map(DataVariable::name).toList();
    if (!others.isEmpty()) {
      warnings.accept(
          "Left out of %s, for want of a real number at each draw of each chain: %s."
              .formatted(file, Spelling.list(others)));
    }
    Heap.require(
        16 * kept.stream().mapToDouble(InferenceData::size).sum(),
        "Reading the posterior in " + file,
        "Save fewer of its variables");
    return kept.stream().filter(variable -> size(variable) > 0).toList();
  }

  /** Such as theta[a,0], with the last index fastest. */
  private static List<String> names(Variables group, DataVariable variable) {
    List<String> indices = List.of("");
    for (int axis : elementAxes(variable)) {
      List<String> labels = group.labels(variable, axis);
      List<String> longer = new ArrayList<>();
      indices.forEach(start -> labels.forEach(label -> longer.add(start + "," + label)));
      indices = longer;
    }
    return indices.stream()
        .map(index -> variable.name() + (index.isEmpty() ? "" : "[" + index.substring(1) + "]"))
        .toList();
  }

  /** {@code [element][chain][draw]}, whatever the order of the dimensions. */
  private static double[][][] values(Variables group, DataVariable variable, int elements) {
    int[] shape = variable.shape();
    int chain = variable.dimensions().indexOf(CHAIN);
    int draw = variable.dimensions().indexOf(DRAW);
    int[] axes = elementAxes(variable);
    double[][][] values = new double[elements][chain < 0 ? 1 : shape[chain]][shape[draw]];
    int[] index = new int[Math.max(2, shape.length)];
    group.read(
        variable,
        (first, second, place, value) -> {
          index[0] = first;
          index[1] = second;
          int rest = place;
          for (int axis = shape.length - 1; axis >= 2; axis--) {
            index[axis] = rest % shape[axis];
            rest /= shape[axis];
          }
          int element = 0;
          for (int axis : axes) {
            element = element * shape[axis] + index[axis];
          }
          values[element][chain < 0 ? 0 : index[chain]][index[draw]] = value;
        });
    return values;
  }

  private void warnOfDivergences(Variables statistics) {
    long[] divergent = {0};
    for (DataVariable variable : statistics.all()) {
      if (variable.name().equals("diverging") && variable.numeric() && size(variable) > 0) {
        statistics.read(variable, (first, second, place, flag) -> divergent[0] += flag > 0 ? 1 : 0);
      }
    }
    if (divergent[0] > 0) {
      warnings.accept(
          "%s has %d divergent transitions, which bias the draws however well they mix. Raise target_accept or adapt_delta, or reparameterise."
              .formatted(file, divergent[0]));
    }
  }

  private static int[] elementAxes(DataVariable variable) {
    return IntStream.range(0, variable.shape().length)
        .filter(axis -> !List.of(CHAIN, DRAW).contains(variable.dimensions().get(axis)))
        .toArray();
  }

  private static double size(DataVariable variable) {
    return Arrays.stream(variable.shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
