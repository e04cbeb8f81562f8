package dev.canvass.data.peers;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Collects chains of the same quantities from one or more files. */
public final class ChainSet {
  private final Map<String, List<double[]>> chains = new LinkedHashMap<>();
  private final List<String> sources = new ArrayList<>();
  private int length;

  /** Adds one chain. Refuses a copy, or one with other quantities or length than the first. */
  public void add(String source, Map<String, double[]> chain) {
    if (chain.isEmpty() || chain.values().stream().anyMatch(draws -> draws.length == 0)) {
      throw new InputException(
          source + " holds no draws. Check that the sampler finished writing it.");
    }
    if (chains.isEmpty()) {
      length = chain.values().iterator().next().length;
      chain.keySet().forEach(name -> chains.put(name, new ArrayList<>()));
    }
    if (!chains.keySet().equals(chain.keySet())) {
      throw new InputException(
          "%s and %s hold different quantities: only one has %s. Give the chains of one fit at a time."
              .formatted(
                  sources.get(0),
                  source,
                  Spelling.list(
                      Stream.concat(chains.keySet().stream(), chain.keySet().stream())
                          .filter(name -> chains.containsKey(name) != chain.containsKey(name))
                          .toList())));
    }
    chain.forEach(
        (name, draws) -> {
          if (draws.length != length) {
            throw new InputException(
                "%s has %d draws of %s, and %s has %d. Chains are compared at equal length: cut them to one."
                    .formatted(
                        source,
                        draws.length,
                        name,
                        sources.isEmpty() ? source : sources.get(0),
                        length));
          }
          Objects.requireNonNull(chains.get(name)).add(draws);
        });
    sources.add(source);
    refuseCopy();
  }

  /** Adds all the chains of a file, from each quantity's draws as {@code [chain][draw]}. */
  public void addAll(Path file, Map<String, double[][]> quantities) {
    for (int c = 0; c < quantities.values().iterator().next().length; c++) {
      int chain = c;
      Map<String, double[]> draws = new LinkedHashMap<>();
      quantities.forEach((name, values) -> draws.put(name, values[chain]));
      add("chain " + (chain + 1) + " of " + file, draws);
    }
  }

  /** Each quantity's draws as {@code [chain][draw]}. */
  public Map<String, double[][]> quantities() {
    Map<String, double[][]> quantities = new LinkedHashMap<>();
    chains.forEach((name, draws) -> quantities.put(name, draws.toArray(double[][]::new)));
    return quantities;
  }

  /** A copy agrees with its original perfectly, and would pass for evidence of convergence. */
  private void refuseCopy() {
    int last = sources.size() - 1;
    for (int c = 0; c < last; c++) {
      int earlier = c;
      if (chains.values().stream()
          .allMatch(all -> Arrays.equals(all.get(earlier), all.get(last)))) {
        throw new InputException(
            "%s has the same draws as %s. Give each chain once, and run each with a seed of its own."
                .formatted(sources.get(last), sources.get(earlier)));
      }
    }
  }

  /** Adds a quantity to a chain. Refuses a name that it already has. */
  static <T> void put(Map<String, T> chain, String name, T draws, Object source) {
    if (chain.put(name, draws) != null) {
      throw new InputException(
          "%s has two quantities named \"%s\". Rename one.".formatted(source, name));
    }
  }

  /** A draw as R, Stan or JAGS writes it, which may be infinite or undefined. */
  static double number(String text, Supplier<InputException> refusal) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "", "na", "nan", "-nan" -> Double.NaN;
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> {
        // Java would also read "1d" and "2f".
        if (Character.isLetter(text.stripTrailing().charAt(text.stripTrailing().length() - 1))) {
          throw refusal.get();
        }
        try {
          yield Double.parseDouble(text);
        } catch (NumberFormatException e) {
          throw refusal.get();
        }
      }
    };
  }
}
