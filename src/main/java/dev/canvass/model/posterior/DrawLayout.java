package dev.canvass.model.posterior;

import dev.canvass.family.Parameter;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where each value lies in a kept draw. The components' arrays of parameters come first, end to
 * end, and then their extras. Any array is found by its name, and those that many parts read have
 * methods of their own.
 */
public final class DrawLayout {
  public static final String BETA = "beta";
  public static final String SIGMA = "Sigma";
  public static final String DELTA = "Delta";
  public static final String RHO = "rho";
  public static final String LAMBDA = "box_cox_lambda";
  public static final String SPREAD_SLOPES = "gamma";
  public static final String SPREAD_SHAPE = "spread_shape";
  public static final String RIDGE_SDS = "ridge_sd";
  public static final String EFFECTS = "u";
  public static final String SPREAD_VARIANCES = "v";
  public static final String LATENT = "latent";

  private final Layout layout;
  private final List<ParameterArray> parameterArrays;
  private final List<ParameterArray> extraArrays;
  private final long[] latentItems;
  private final Map<String, Integer> starts = new HashMap<>();
  private final int parameters;
  private final int width;

  /** These save the hot loops a search by name. */
  private final int sigmaStart;

  private final int latentStart;
  private final int rhoStart;
  private final int[] autoregressiveTerms;
  private final int[] deltaStart;
  private final int[] effectStart;
  private final int[] effectsOfLevel;
  private final int[][] familyPlaces;

  /** The latent items are as {@link Sample#latentItems} gives them. */
  public DrawLayout(
      Layout layout,
      List<ParameterArray> parameterArrays,
      List<ParameterArray> extraArrays,
      long[] latentItems) {
    this.layout = layout;
    this.parameterArrays = parameterArrays;
    this.extraArrays = extraArrays;
    this.latentItems = latentItems;
    requireDistinctNames();
    this.parameters = place(parameterArrays, 0);
    this.width = place(extraArrays, parameters);
    this.sigmaStart = start(SIGMA);
    this.latentStart = start(LATENT);
    this.rhoStart = start(RHO);
    this.autoregressiveTerms = layout.autoregressiveTerms();
    this.deltaStart = startsOfTerms(DELTA);
    this.effectStart = startsOfTerms(EFFECTS);
    this.effectsOfLevel = IntStream.range(0, layout.terms().size()).map(layout::effects).toArray();
    this.familyPlaces = new int[layout.equations()][];
    Arrays.setAll(
        familyPlaces,
        equation ->
            layout.familyParameters(equation).stream()
                .map(Parameter::name)
                .mapToInt(
                    name -> start(name) + Arrays.binarySearch(layout.equationsWith(name), equation))
                .toArray());
  }

  /** Those that have any values. */
  public List<ParameterArray> parameterArrays() {
    return parameterArrays.stream().filter(array -> array.size() > 0).toList();
  }

  public List<ParameterArray> extraArrays() {
    return extraArrays.stream().filter(array -> array.size() > 0).toList();
  }

  /** The place of an array's first value. */
  public int start(String array) {
    return Objects.requireNonNull(starts.get(array), array);
  }

  public int parameters() {
    return parameters;
  }

  public int extras() {
    return width - parameters;
  }

  /** Those of the parameters, in order. */
  public List<String> names() {
    return parameterArrays.stream().flatMap(array -> array.names().stream()).toList();
  }

  public int sigma(int block, int row, int column) {
    return sigmaStart
        + block * ParameterArray.inTriangle(layout.blockSize(), 0)
        + ParameterArray.inTriangle(row, column);
  }

  public int delta(int term, int row, int column) {
    return deltaStart[term] + ParameterArray.inTriangle(row, column);
  }

  /** The term must have a rho. */
  public int rho(int term) {
    return rhoStart + Arrays.binarySearch(autoregressiveTerms, term);
  }

  /** The response's lambda must be sampled. */
  public int lambda(int response) {
    return start(LAMBDA) + layout.learntResponses().indexOf(response);
  }

  /** The places of an equation's {@link Layout#familyParameters}, to read. */
  public int[] familyParameters(int equation) {
    return familyPlaces[equation];
  }

  public int spreadSlope(int column) {
    return start(SPREAD_SLOPES) + column;
  }

  /** The spread must have levels. */
  public int spreadShape() {
    return start(SPREAD_SHAPE);
  }

  public int spreadVariance(int level) {
    return start(SPREAD_VARIANCES) + level;
  }

  public int effect(int term, int level, int effect) {
    return effectStart[term] + level * effectsOfLevel[term] + effect;
  }

  public int latentItems() {
    return latentItems.length;
  }

  /** Latent items are in the order of their rows, then of their responses. */
  public int latent(int item) {
    return latentStart + item;
  }

  public int latent(int response, int row) {
    return latent(
        Arrays.binarySearch(latentItems, (long) row * layout.responses().size() + response));
  }

  /** Stored chains have one set of names for all arrays and dimensions, and some of their own. */
  private void requireDistinctNames() {
    List<ParameterArray> all =
        Stream.concat(parameterArrays.stream(), extraArrays.stream()).toList();
    Set<String> taken = new HashSet<>(List.of("chain", "draw", "estimate", "quantity", "lambda"));
    all.forEach(array -> array.axes().forEach(axis -> taken.add(axis.name())));
    for (ParameterArray array : all) {
      if (!taken.add(array.name())) {
        throw new InputException(
            "A family's parameter is called \"%s\", as another part of the stored chains is. Rename it."
                .formatted(array.name()));
      }
    }
  }

  private int place(List<ParameterArray> arrays, int first) {
    int next = first;
    for (ParameterArray array : arrays) {
      starts.put(array.name(), next);
      next += array.size();
    }
    return next;
  }

  private int[] startsOfTerms(String name) {
    int terms = layout.terms().size();
    return IntStream.range(0, terms)
        .map(term -> start(ParameterArray.ofTerm(name, terms, term)))
        .toArray();
  }
}
