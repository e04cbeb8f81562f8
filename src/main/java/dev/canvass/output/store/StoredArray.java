package dev.canvass.output.store;

import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import java.util.List;

/**
 * One array of a posterior, as the writer and the reader both see it.
 *
 * @param axes its dimensions after chain and draw
 * @param places for each element of one draw, its place in the {@link DrawLayout}
 */
record StoredArray(String name, List<Axis> axes, int[] places) {
  String path(String group) {
    return group + "/" + name;
  }

  static List<StoredArray> parameters(DrawLayout places) {
    return of(places.parameterArrays(), places);
  }

  /** The arrays that grow with the sample, such as the levels' effects. */
  static List<StoredArray> extras(DrawLayout places) {
    return of(places.extraArrays(), places);
  }

  private static List<StoredArray> of(List<ParameterArray> arrays, DrawLayout places) {
    return arrays.stream()
        .map(
            array -> {
              int start = places.start(array.name());
              return new StoredArray(
                  array.name(),
                  array.axes(),
                  array.offsets().map(offset -> start + offset).toArray());
            })
        .toList();
  }
}
