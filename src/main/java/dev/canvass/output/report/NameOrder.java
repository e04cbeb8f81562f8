package dev.canvass.output.report;

import dev.canvass.fit.Results;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.spec.Specification;
import java.math.BigDecimal;
import java.text.CollationKey;
import java.text.Collator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The order in which people look for names: word by word, and with numbers by their size. */
final class NameOrder {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern PIECE =
      Pattern.compile("\\d{1,3}(,\\d{3})+(?!\\d)|\\d+|[\\p{L}\\p{M}]+");

  /** Letters that Unicode does not decompose, and that Java's collator would put after z. */
  private static final String STROKED = "øłđħı";

  private static final String UNSTROKED = "oldhi";

  /** A number, or else a word. Numbers come first. */
  private record Piece(@Nullable BigDecimal number, CollationKey word) {
    static final Comparator<Piece> ORDER =
        Comparator.comparing(Piece::number, Comparator.nullsLast(Comparator.naturalOrder()))
            .thenComparing(Piece::word);
  }

  private NameOrder() {}

  /** Of the domains of one grouping. A crossed one goes by its first column, then its second. */
  static Comparator<String> ofDomains(Results results, String by) {
    Breakdown breakdown =
        results.job().population().orElseThrow().frame.breakdowns().stream()
            .filter(each -> each.by().equals(by))
            .findFirst()
            .orElseThrow();
    List<List<String>> keys = breakdown.keys();
    int[][] ranks = new int[keys.size()][breakdown.columns().size()];
    for (int c = 0; c < breakdown.columns().size(); c++) {
      int column = c;
      List<String> ordered = new ArrayList<>(given(results, breakdown.columns().get(column)));
      ordered.addAll(sorted(keys.stream().map(key -> key.get(column)).toList()));
      Map<String, Integer> places = places(ordered);
      for (int domain = 0; domain < keys.size(); domain++) {
        ranks[domain][column] = places.getOrDefault(keys.get(domain).get(column), 0);
      }
    }
    Map<String, Integer> domains = places(breakdown.domains());
    return Comparator.comparing(name -> ranks[domains.getOrDefault(name, 0)], Arrays::compare);
  }

  /** The distinct names, in the same order on any machine. */
  static List<String> sorted(Collection<String> names) {
    Collator collator = Collator.getInstance(Locale.ROOT);
    collator.setStrength(Collator.PRIMARY);
    collator.setDecomposition(Collator.CANONICAL_DECOMPOSITION);
    Map<String, Piece[]> pieces =
        names.stream()
            .distinct()
            .collect(Collectors.toMap(name -> name, name -> pieces(name, collator)));
    return pieces.entrySet().stream()
        .sorted(
            Map.Entry.<String, Piece[]>comparingByValue((a, b) -> Arrays.compare(a, b, Piece.ORDER))
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static List<String> given(Results results, String column) {
    Specification specification = results.job().specification();
    return column.equals(specification.model().occasion())
        ? results.posterior().sample().layout().occasions()
        : specification.model().levels().getOrDefault(column, List.of());
  }

  /** Where each name first comes. */
  private static Map<String, Integer> places(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, names.size()).forEach(i -> places.putIfAbsent(names.get(i), i));
    return places;
  }

  /** A sign or a point belongs to a number only if that is the whole name. */
  private static Piece[] pieces(String name, Collator collator) {
    CollationKey none = collator.getCollationKey("");
    if (NUMBER.matcher(name).matches()) {
      return new Piece[] {new Piece(new BigDecimal(name), none)};
    }
    String plain = name.toLowerCase(Locale.ROOT);
    for (int i = 0; i < STROKED.length(); i++) {
      plain = plain.replace(STROKED.charAt(i), UNSTROKED.charAt(i));
    }
    return PIECE
        .matcher(plain)
        .results()
        .map(found -> found.group().replace(",", ""))
        .map(
            text ->
                NUMBER.matcher(text).matches()
                    ? new Piece(new BigDecimal(text), none)
                    : new Piece(null, collator.getCollationKey(text)))
        .toArray(Piece[]::new);
  }
}
