package dev.canvass.fit;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.model.term.Links;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a {@link NeighbourFile}'s ids among one term's areas, and reports what does not fit. */
final class Neighbourhood {

  private final NeighbourFile file;
  private final String term;
  private final List<List<String>> areas;

  /** Each area's id, as the file should have it. */
  private final List<String> ids;

  /** Each of the file's ids' place among the areas, or -1. */
  private final int[] area;

  /**
   * Refuses ids that cannot be meant.
   *
   * @param sampled the sample's columns of the areas, whose value labels may have the file's codes
   * @param open whether the file's other ids are areas too, as they are where there is no
   *     population
   */
  Neighbourhood(
      NeighbourFile file,
      String term,
      List<List<String>> known,
      List<Column> sampled,
      boolean open) {
    this.file = file;
    this.term = term;
    this.areas = new ArrayList<>(known);
    this.ids = new ArrayList<>(naming(known, Set.copyOf(file.ids())));
    Map<String, Integer> places = new HashMap<>();
    ids.forEach(id -> places.put(id, places.size()));
    if (file.headings().size() == 2 && places.keySet().containsAll(file.headings())) {
      throw new InputException(
          "%s begins with the areas %s, where the columns' names belong. Add a first line such as from,to."
              .formatted(file.source(), Spelling.list(file.headings())));
    }
    Column last = sampled.get(sampled.size() - 1);
    this.area =
        file.ids().stream()
            .mapToInt(
                id ->
                    places.getOrDefault(
                        places.containsKey(id) ? id : last.labelOfCode(id).orElse(id), -1))
            .toArray();
    requireMatch();
    // An unknown id becomes a new area only if the file lists every known one, or it could be a
    // misspelling.
    boolean grows = open && sampled.size() == 1 && unlisted().isEmpty();
    for (int id = 0; grows && id < area.length; id++) {
      if (area[id] < 0) {
        area[id] = areas.size();
        areas.add(List.of(file.ids().get(id)));
        ids.add(file.ids().get(id));
      }
    }
  }

  List<List<String>> areas() {
    return areas;
  }

  /** Each pair of neighbours once, sorted so that the file's order does not matter. */
  List<List<Integer>> pairs() {
    return Arrays.stream(file.pairs())
        .filter(pair -> area[pair[0]] >= 0 && area[pair[1]] >= 0)
        .map(
            pair ->
                List.of(
                    Math.min(area[pair[0]], area[pair[1]]), Math.max(area[pair[0]], area[pair[1]])))
        .distinct()
        .sorted(
            Comparator.<List<Integer>>comparingInt(pair -> pair.get(0))
                .thenComparingInt(pair -> pair.get(1)))
        .toList();
  }

  /**
   * Warns of ids that do not match, and for a spatial term of islands and components. Returns a
   * summary.
   */
  String report(boolean spatial, Consumer<String> warnings) {
    List<String> strangers = strangers();
    if (!strangers.isEmpty()) {
      warnings.accept(
          "In %s, these ids are no areas of \"%s\", and their pairs are left out: %s. Correct any that is misspelt."
              .formatted(
                  file.source(),
                  term,
                  Spelling.withNearest(strangers, unlisted().isEmpty() ? ids : unlisted())));
    }
    List<List<Integer>> pairs = pairs();
    if (pairs.isEmpty()) {
      throw new InputException(
          "%s gives no two areas of \"%s\" as neighbours. Check the file. For areas that do not touch, list each one's nearest in a table of pairs."
              .formatted(file.source(), term));
    }
    int[][] components =
        new Links(
                areas.size(),
                pairs.stream().mapToInt(pair -> pair.get(0)).toArray(),
                pairs.stream().mapToInt(pair -> pair.get(1)).toArray(),
                new int[0])
            .components();
    List<String> islands =
        Arrays.stream(components)
            .filter(members -> members.length == 1)
            .map(members -> ids.get(members[0]))
            .toList();
    List<int[]> joined =
        Arrays.stream(components)
            .filter(members -> members.length > 1)
            .sorted(Comparator.comparingInt(members -> -members.length))
            .toList();
    if (!islands.isEmpty()) {
      warnings.accept(
          "In %s, these areas of \"%s\" have no neighbours: %s. %s To link one, as by a ferry, list it with its nearest in a table of pairs."
              .formatted(
                  file.source(),
                  term,
                  Spelling.list(islands),
                  spatial
                      ? "Such an island's spatial effect is independent of the others."
                      : "The check of spatial correlation leaves such islands out."));
    }
    if (spatial && joined.size() > 1) {
      warnings.accept(
          "The neighbours in %s make %d separate components, of %s areas. The spatial effects sum to zero in each, so none borrows from another. The smaller ones, each by one of its areas: %s. If they differ in level, add a factor that tells them apart."
              .formatted(
                  file.source(),
                  joined.size(),
                  joined.size() > 5
                      ? joined.get(joined.size() - 1).length + " to " + joined.get(0).length
                      : joined.stream()
                          .map(members -> Integer.toString(members.length))
                          .collect(Collectors.joining(" and ")),
                  Spelling.list(
                      joined.stream().skip(1).map(members -> ids.get(members[0])).toList())));
    }
    return "Neighbours of %s: %d pairs among %d areas. Connected components: %d. Islands: %d."
        .formatted(term, pairs.size(), areas.size(), joined.size(), islands.size());
  }

  /**
   * An area of several columns may go by all its labels, as a:b, or by one that no other area has.
   */
  private static List<String> naming(List<List<String>> areas, Set<String> used) {
    return Stream.concat(
            IntStream.range(0, areas.get(0).size())
                .mapToObj(c -> areas.stream().map(key -> key.get(key.size() - 1 - c)).toList()),
            Stream.of(areas.stream().map(key -> String.join(":", key)).toList()))
        .filter(names -> Set.copyOf(names).size() == names.size())
        .max(Comparator.comparingLong(names -> names.stream().filter(used::contains).count()))
        .orElseThrow(
            () ->
                new InputException(
                    "Two areas have the same labels once these are joined by a colon. Remove the"
                        + " colons from the labels."));
  }

  /**
   * Refuses ids that look like other spellings of areas, which would leave those areas as islands.
   */
  private void requireMatch() {
    List<String> strangers = strangers();
    if (strangers.size() == area.length) {
      throw new InputException(
          "None of the ids in %s is an area of \"%s\". It has %s, and the areas are %s. Write them the same way, or for GeoJSON choose another key."
              .formatted(
                  file.source(), term, Spelling.withNearest(strangers, ids), Spelling.list(ids)));
    }
    Set<String> loose = unlisted().stream().map(Labels::loose).collect(Collectors.toSet());
    List<String> lookalikes =
        strangers.stream().filter(id -> loose.contains(Labels.loose(id))).toList();
    if (!lookalikes.isEmpty()) {
      throw new InputException(
          "In %s, these ids differ from areas of \"%s\" only by zero padding, case or spaces: %s. Write each one way."
              .formatted(file.source(), term, Spelling.withNearest(lookalikes, unlisted())));
    }
  }

  private List<String> strangers() {
    return IntStream.range(0, area.length)
        .filter(id -> area[id] < 0)
        .mapToObj(file.ids()::get)
        .toList();
  }

  /** The ids of the areas that the file lacks. */
  private List<String> unlisted() {
    BitSet listed = new BitSet();
    Arrays.stream(area).filter(place -> place >= 0).forEach(listed::set);
    return IntStream.range(0, ids.size())
        .filter(place -> !listed.get(place))
        .mapToObj(ids::get)
        .toList();
  }
}
