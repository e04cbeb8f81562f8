package dev.canvass.peers;

import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Collects chains of the same quantities from one or more files. */
public final class ChainSet {
  private final Map<String, List<double[]>> chains = new LinkedHashMap<>();
  private String firstSource = "";
  private int length;

  /** Adds one chain. Refuses one with other quantities or another length than the first. */
  public void add(String source, Map<String, double[]> chain) {
    if (chain.isEmpty() || chain.values().stream().anyMatch(draws -> draws.length == 0)) {
      throw new InputException(
          source + " holds no draws. Check that the sampler finished writing it.");
    }
    if (chains.isEmpty()) {
      firstSource = source;
      length = chain.values().iterator().next().length;
      chain.keySet().forEach(name -> chains.put(name, new ArrayList<>()));
    }
    if (!chains.keySet().equals(chain.keySet())) {
      throw new InputException(
          "%s and %s hold different quantities. Give the chains of one fit at a time."
              .formatted(firstSource, source));
    }
    chain.forEach(
        (name, draws) -> {
          if (draws.length != length) {
            throw new InputException(
                "%s has %d draws of %s, and %s has %d. Chains are compared at equal length: cut them to one."
                    .formatted(source, draws.length, name, firstSource, length));
          }
          Objects.requireNonNull(chains.get(name)).add(draws);
        });
  }

  /** Each quantity's draws as {@code [chain][draw]}. */
  public Map<String, double[][]> quantities() {
    Map<String, double[][]> quantities = new LinkedHashMap<>();
    chains.forEach((name, draws) -> quantities.put(name, draws.toArray(double[][]::new)));
    return quantities;
  }

  /** A draw as R, Stan or JAGS writes it, which may be infinite or undefined. */
  static double number(String text, Supplier<InputException> refusal) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "", "na", "nan", "-nan" -> Double.NaN;
      case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> {
        try {
          yield Double.parseDouble(text);
        } catch (NumberFormatException e) {
          throw refusal.get();
        }
      }
    };
  }
}
