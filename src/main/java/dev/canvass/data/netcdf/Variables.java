package dev.canvass.data.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The data of a group that any program wrote, by netCDF's conventions as xarray follows them. */
public final class Variables {
  /**
   * An array that is no coordinate.
   *
   * @param dimensions their names; empty for a scalar, and where the file gives none
   * @param numeric whether it holds real numbers or booleans
   */
  public record DataVariable(String name, List<String> dimensions, int[] shape, boolean numeric) {}

  private final NetCdfReader reader;
  private final Group group;

  private final Map<String, Dataset> datasets = new LinkedHashMap<>();
  private final List<String> indirect;

  /** The dimensions' datasets, by address. A group also sees those of the root. */
  private final Map<Long, Dataset> scales = new HashMap<>();

  Variables(NetCdfReader reader, HdfFile root, Group group) {
    this.reader = reader;
    this.group = group;
    GroupMembers members = new GroupMembers(root.getHdfBackingStorage(), group);
    members.datasets().forEach(dataset -> datasets.put(dataset.getName(), dataset));
    this.indirect = members.indirect();
    Stream.concat(
            new GroupMembers(root.getHdfBackingStorage(), root).datasets().stream(),
            datasets.values().stream())
        .filter(dataset -> text(dataset, "CLASS").equals("DIMENSION_SCALE"))
        .forEach(scale -> scales.put(scale.getAddress(), scale));
  }

  /** In the order in which they were written. A link to an array elsewhere is not numeric. */
  public List<DataVariable> all() {
    Set<String> coordinates =
        Stream.concat(Stream.of(group), datasets.values().stream())
            .flatMap(node -> Arrays.stream(text(node, "coordinates").split(" ")))
            .collect(Collectors.toSet());
    return Stream.concat(
            datasets.values().stream()
                .filter(dataset -> !scales.containsKey(dataset.getAddress()))
                .filter(dataset -> !coordinates.contains(dataset.getName()))
                .map(
                    dataset ->
                        new DataVariable(
                            dataset.getName(),
                            scalesOf(dataset).stream().map(Dataset::getName).toList(),
                            dataset.getDimensions(),
                            Decoder.of(dataset.getDataType()).isPresent())),
            indirect.stream().map(name -> new DataVariable(name, List.of(), new int[0], false)))
        .toList();
  }

  /** The labels along one axis, or its positions from 0 if no labels tell them apart. */
  public List<String> labels(DataVariable variable, int axis) {
    Dataset scale = scalesOf(dataset(variable)).get(axis);
    int size = variable.shape()[axis];
    List<String> labels =
        text(scale, "NAME").startsWith(NetCdfWriter.BARE_DIMENSION) ? List.of() : labels(scale);
    return labels.size() == size && Set.copyOf(labels).size() == size
        ? labels
        : IntStream.range(0, size).mapToObj(Integer::toString).toList();
  }

  /** Hands over a numeric variable's values, unpacked, and with NaN where one is missing. */
  public void read(DataVariable variable, NetCdfReader.Elements elements) {
    Dataset dataset = dataset(variable);
    double fill = number(dataset, "_FillValue", Double.NaN);
    double missing = number(dataset, "missing_value", Double.NaN);
    double factor = number(dataset, "scale_factor", 1);
    double offset = number(dataset, "add_offset", 0);
    reader.decode(
        dataset,
        (first, second, place, value) ->
            elements.accept(
                first,
                second,
                place,
                value == fill || value == missing ? Double.NaN : value * factor + offset));
  }

  private List<String> labels(Dataset scale) {
    if (scale.getDimensions().length > 1) {
      return reader.texts(scale);
    }
    // A date is stored as, say, so many "days since 2020-01-01".
    String units = text(scale, "units");
    String ending = units.contains(" since ") ? " " + units : "";
    Object values = reader.readable(scale).getData();
    return IntStream.range(0, Array.getLength(values))
        .mapToObj(i -> Array.get(values, i) + ending)
        .toList();
  }

  private Dataset dataset(DataVariable variable) {
    return Objects.requireNonNull(datasets.get(variable.name()));
  }

  private List<Dataset> scalesOf(Dataset dataset) {
    Attribute list = dataset.getAttribute("DIMENSION_LIST");
    if (list == null) {
      return List.of();
    }
    List<Dataset> found =
        Arrays.stream((Object[]) list.getData())
            .flatMap(addresses -> Arrays.stream((long[]) addresses).limit(1).boxed())
            .flatMap(address -> Stream.ofNullable(scales.get(address)))
            .toList();
    return found.size() == dataset.getDimensions().length ? found : List.of();
  }

  private static String text(Node node, String attribute) {
    return NetCdfReader.attribute(node, attribute).map(Object::toString).orElse("");
  }

  private static double number(Node node, String attribute, double otherwise) {
    Optional<Object> value = NetCdfReader.attribute(node, attribute);
    return value.orElse("") instanceof Number number ? number.doubleValue() : otherwise;
  }
}
