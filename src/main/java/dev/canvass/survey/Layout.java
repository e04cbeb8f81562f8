package dev.canvass.survey;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The model's labels, and the order of its vectors.
 *
 * <p>A <em>slot</em> is one response on one occasion. Coefficients run by slot, then by fixed term;
 * a cluster's effects by slot, then by random term. A <em>block</em> is the slots that one unit can
 * have, and has one Sigma: an occasion's, or in a panel all of them.
 *
 * @param occasions their labels in order; one empty label if the survey has no occasions
 */
public record Layout(
    List<String> responses,
    List<String> occasions,
    List<String> fixedTerms,
    List<String> randomTerms,
    boolean panel) {
  public int slots() {
    return responses.size() * occasions.size();
  }

  public int slot(int occasion, int response) {
    return occasion * responses.size() + response;
  }

  public int occasionOf(int slot) {
    return slot / responses.size();
  }

  public int responseOf(int slot) {
    return slot % responses.size();
  }

  public int coefficients() {
    return slots() * fixedTerms.size();
  }

  /** The length of one cluster's vector of effects. */
  public int effects() {
    return slots() * randomTerms.size();
  }

  public int blocks() {
    return panel ? 1 : occasions.size();
  }

  public int blockSize() {
    return panel ? slots() : responses.size();
  }

  public int blockOf(int occasion) {
    return panel ? 0 : occasion;
  }

  /** " in 1978" for messages, or nothing where the survey has no occasions. */
  public String during(int occasion) {
    String label = occasions.get(occasion);
    return label.isEmpty() ? "" : " on occasion " + label;
  }

  /** Such as {@code workup:1978}. */
  public String slotLabel(int slot) {
    String occasion = occasions.get(occasionOf(slot));
    return responses.get(responseOf(slot)) + (occasion.isEmpty() ? "" : ":" + occasion);
  }

  /** The labels of Sigma's rows. */
  public List<String> blockLabels() {
    return panel ? IntStream.range(0, slots()).mapToObj(this::slotLabel).toList() : responses;
  }

  /** The labels of Delta's rows. They name the term unless the intercept is the only one. */
  public List<String> effectLabels() {
    int r = randomTerms.size();
    boolean plain = randomTerms.equals(List.of("(Intercept)"));
    return IntStream.range(0, effects())
        .mapToObj(i -> slotLabel(i / r) + (plain ? "" : ":" + randomTerms.get(i % r)))
        .toList();
  }
}
