package dev.canvass.multilevel.extrapolation;

import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The training rows' clusters, with the hulls of their unions as the minority rule asks for them.
 */
final class Populations {
  private final CodedRows training;
  private final Function<CodedRows, Territory> territoryOf;
  private final List<int[]> clusters;
  private final List<Set<Integer>> parts = new ArrayList<>();
  private final Map<Set<Integer>, Optional<Territory>> territories = new HashMap<>();

  /** A cluster that is too small for the model joins the one whose centre is nearest. */
  Populations(
      CodedRows training, Function<CodedRows, Territory> territoryOf, Consumer<String> warnings) {
    this.training = training;
    this.territoryOf = territoryOf;
    clusters = Clustering.of(training.covariates(), training.design().rows());
    IntStream.range(0, clusters.size()).mapToObj(Set::of).forEach(parts::add);
    double[][] scores = Clustering.standardised(training.covariates());
    while (parts.size() > 1) {
      Optional<Set<Integer>> unfit = parts.stream().filter(p -> territory(p).isEmpty()).findFirst();
      if (unfit.isEmpty()) {
        break;
      }
      parts.remove(unfit.get());
      int[] rows = rows(unfit.get());
      double[] centre = SetClassifier.means(scores, rows);
      parts.sort(
          Comparator.comparingDouble(
              part -> MathArrays.distance(centre, SetClassifier.means(scores, rows(part)))));
      parts.set(0, MinorityRule.union(parts.get(0), unfit.get()));
      warnings.accept(
          "The model cannot be fitted to a cluster of %d training rows alone, so it joins the nearest."
              .formatted(rows.length));
    }
  }

  int count() {
    return parts.size();
  }

  /** The clusters nearest to a set of new rows. */
  Set<Integer> minority(int[] set) {
    return MinorityRule.choose(
        parts,
        part ->
            territory(part)
                .map(hull -> hull.reach(set).distance())
                .orElse(Double.POSITIVE_INFINITY));
  }

  boolean isEverything(Set<Integer> part) {
    return part.size() == clusters.size();
  }

  int[] rows(Set<Integer> part) {
    return part.stream().flatMapToInt(k -> Arrays.stream(clusters.get(k))).sorted().toArray();
  }

  private Optional<Territory> territory(Set<Integer> part) {
    return territories.computeIfAbsent(
        part,
        absent -> {
          try {
            return Optional.of(territoryOf.apply(training.select(rows(part))));
          } catch (InputException tooFewRows) {
            return Optional.empty();
          }
        });
  }
}
