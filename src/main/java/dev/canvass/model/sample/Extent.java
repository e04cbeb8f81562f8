package dev.canvass.model.sample;

import dev.canvass.formula.Formula;
import dev.canvass.model.term.Structure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What the random terms know beyond the sample: a structured term has a level for every area and
 * occasion of the population.
 *
 * @param occasions all the occasions in order, if a term runs along them; otherwise empty
 * @param steps the number of steps from each of those occasions to the next
 * @param effects the terms with a structure or neighbours, by their {@link Formula#termsNamed name}
 */
public record Extent(List<String> occasions, List<Integer> steps, Map<String, Effect> effects)
    implements Serializable {
  public static final Extent NONE = new Extent(List.of(), List.of(), Map.of());

  /**
   * One term's structure, and its <em>areas</em>.
   *
   * @param areas the labels of each in the term's columns, without the occasion's
   * @param neighbours each pair of areas once, as two places among them
   */
  public record Effect(
      Structure.Dependence structure, List<List<String>> areas, List<List<Integer>> neighbours)
      implements Serializable {}

  /**
   * Returns the effect of a written term, or of the term that a spatial part belongs to. If several
   * names match, the one that names the fewest terms wins.
   */
  public Optional<Effect> of(Formula formula, int term) {
    return effects.entrySet().stream()
        .filter(
            each ->
                Arrays.stream(formula.termsNamed(each.getKey()))
                    .anyMatch(named -> named == formula.writtenAs(term)))
        .min(Comparator.comparingInt(each -> formula.termsNamed(each.getKey()).length))
        .map(Map.Entry::getValue);
  }

  /** Splits each spatial term into an independent term and its spatial part. */
  Formula expand(Formula formula) {
    return formula.withSpatialParts(
        IntStream.range(0, formula.written().size())
            .filter(
                term ->
                    of(formula, term)
                        .filter(effect -> effect.structure() == Structure.Dependence.SPATIAL)
                        .isPresent())
            .toArray());
  }

  /** Returns the structure of a term of the expanded formula. */
  Structure.Dependence structure(Formula formula, int term) {
    return of(formula, term)
        .map(Effect::structure)
        .filter(kind -> kind.isSeries() || formula.random().get(term).spatialPart())
        .orElse(Structure.Dependence.INDEPENDENT);
  }

  /** The part that the posterior depends on. The neighbours of other terms serve only a check. */
  public Extent ofPosterior() {
    Map<String, Effect> kept = new TreeMap<>();
    effects.forEach(
        (name, effect) ->
            kept.put(
                name,
                effect.structure() == Structure.Dependence.SPATIAL
                    ? effect
                    : new Effect(
                        effect.structure(),
                        effect.structure().isSeries() ? effect.areas() : List.of(),
                        List.of())));
    return kept.values().stream()
            .allMatch(effect -> effect.structure() == Structure.Dependence.INDEPENDENT)
        ? NONE
        : new Extent(occasions, steps, kept);
  }
}
