package dev.canvass.output.store;

import dev.canvass.data.netcdf.Dimension;
import dev.canvass.data.netcdf.NetCdfReader;
import dev.canvass.data.netcdf.NetCdfWriter.Group;
import dev.canvass.data.netcdf.NumberType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A file's own list of its posterior's arrays and parameters, so that a reader need not know the
 * model. The estimates are not in it, since their labels are their names.
 *
 * @param shapes each array's sizes after chain and draw, by its name and in the stored order
 * @param parameters in the order of parameters.csv
 */
record Catalogue(Map<String, List<Integer>> shapes, List<ParameterEntry> parameters) {
  /**
   * A parameter and where it is stored.
   *
   * @param element counts from 0 through one draw of the array, with the last axis fastest
   */
  record ParameterEntry(String name, String array, int element) {}

  /** The names are those of the first places of a draw. One that no array holds is left out. */
  static Catalogue of(List<StoredArray> arrays, List<String> names) {
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    Map<Integer, ParameterEntry> byPlace = new TreeMap<>();
    for (StoredArray array : arrays) {
      shapes.put(array.name(), shapeOf(array));
      int[] places = array.places();
      for (int element = 0; element < places.length; element++) {
        int place = places[element];
        if (place != DrawArray.NOWHERE && place < names.size()) {
          byPlace.putIfAbsent(place, new ParameterEntry(names.get(place), array.name(), element));
        }
      }
    }
    return new Catalogue(shapes, List.copyOf(byPlace.values()));
  }

  static List<Integer> shapeOf(StoredArray array) {
    return array.axes().stream().map(axis -> axis.labels().size()).toList();
  }

  static Catalogue read(NetCdfReader reader) {
    List<String> arrays = reader.texts("canvass/array");
    List<String> sizes = reader.texts("canvass/array_shape");
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    for (int i = 0; i < arrays.size(); i++) {
      shapes.put(
          arrays.get(i),
          Arrays.stream(sizes.get(i).split(",", -1))
              .filter(size -> !size.isEmpty())
              .map(Integer::valueOf)
              .toList());
    }
    List<String> names = reader.texts("canvass/parameter");
    List<String> holders = reader.texts("canvass/parameter_array");
    int[] elements = reader.integers("canvass/parameter_element");
    return new Catalogue(
        shapes,
        IntStream.range(0, names.size())
            .mapToObj(i -> new ParameterEntry(names.get(i), holders.get(i), elements[i]))
            .toList());
  }

  void write(Group group) {
    group.labels(
        "array_shape",
        group.labelled("array", List.copyOf(shapes.keySet())),
        shapes.values().stream()
            .map(shape -> shape.stream().map(String::valueOf).collect(Collectors.joining(",")))
            .toList());
    Dimension names =
        group.labelled("parameter", parameters.stream().map(ParameterEntry::name).toList());
    group.labels("parameter_array", names, parameters.stream().map(ParameterEntry::array).toList());
    group.vector(
        "parameter_element",
        names,
        NumberType.INTEGER,
        parameters.stream().mapToDouble(ParameterEntry::element).toArray());
  }

  /** For each element of an array, the parameter that it is, or {@link DrawArray#NOWHERE}. */
  int[] parameterOfElement(String array) {
    int[] parameter =
        new int[Objects.requireNonNull(shapes.get(array)).stream().reduce(1, Math::multiplyExact)];
    Arrays.fill(parameter, DrawArray.NOWHERE);
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).array().equals(array)) {
        parameter[parameters.get(i).element()] = i;
      }
    }
    return parameter;
  }

  /**
   * The places of a draw in the order in which its checksum takes them: the parameters, and then
   * every element of the other arrays. So the checksum does not depend on how a draw is laid out.
   */
  int[] checkedPlaces(List<StoredArray> arrays) {
    Map<String, int[]> places =
        arrays.stream().collect(Collectors.toMap(StoredArray::name, StoredArray::places));
    Set<String> ofParameters =
        parameters.stream().map(ParameterEntry::array).collect(Collectors.toSet());
    List<String> others = new ArrayList<>(shapes.keySet());
    others.removeAll(ofParameters);
    return IntStream.concat(
            parameters.stream()
                .mapToInt(entry -> Objects.requireNonNull(places.get(entry.array))[entry.element]),
            others.stream().map(places::get).flatMapToInt(Arrays::stream))
        .toArray();
  }
}
