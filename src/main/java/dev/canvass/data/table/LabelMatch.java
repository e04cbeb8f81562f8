package dev.canvass.data.table;

import dev.canvass.data.table.Codebook.Doubts;
import dev.canvass.data.table.file.FormulaEscape;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Makes a column speak as the sample's column of that name does, where one of them has value labels
 * and the other holds either labels or codes.
 */
final class LabelMatch {
  private static final String IGNORE =
      " To match by code, give both files the format setting value_labels = \"ignore\".";

  private LabelMatch() {}

  static Codebook of(ColumnCells own, ColumnCells sample) {
    return sample
        .valueLabels()
        .map(
            sampled ->
                own.valueLabels()
                    .map(labels -> bothLabelled(own, labels, sample, sampled))
                    .orElseGet(() -> sampleLabelled(own, sample, sampled)))
        .or(() -> own.valueLabels().map(labels -> ownLabelled(own, labels, sample)))
        .or(() -> escapedInSample(sample))
        .orElseGet(own::codebook);
  }

  /**
   * A sample can have kept the apostrophes that a CSV file loses, as when a spreadsheet has saved
   * it as a workbook. The label -5 to 0 then stands for the sample's '-5 to 0.
   */
  private static Optional<Codebook> escapedInSample(ColumnCells sample) {
    if (IntStream.range(0, sample.written.templates())
        .noneMatch(code -> sample.written.template(code).startsWith("'"))) {
      return Optional.empty();
    }
    Set<String> labels = sample.distinctLabels();
    Map<String, String> escaped =
        labels.stream()
            .filter(label -> FormulaEscape.isEscaped(label) && !labels.contains(label.substring(1)))
            .collect(Collectors.toMap(label -> label.substring(1), label -> label));
    return escaped.isEmpty()
        ? Optional.empty()
        : Optional.of(new Codebook(escaped, Doubts.NONE, Doubts.NONE));
  }

  private static Codebook sampleLabelled(ColumnCells own, ColumnCells sample, ValueLabels sampled) {
    Set<String> cells = own.distinctLabels();
    Map<String, String> shared = new HashMap<>();
    sampled.byCode.forEach(
        (code, label) ->
            ValueLabels.withoutCode(label, code)
                .filter(bare -> cells.contains(bare) && !sample.distinctLabels().contains(bare))
                .ifPresent(
                    bare ->
                        shared.put(
                            bare,
                            "is a label that the sample has for more than one code. Write the codes here, or add each to its label, as in %s."
                                .formatted(Spelling.quote(label)))));
    if (!shared.isEmpty()) {
      return new Codebook(Map.of(), new Doubts("", shared), Doubts.NONE);
    }
    if (!holdsCodes(cells, sampled)) {
      return mayHoldCodes(cells, sampled)
          ? doubting(
              Map.of(),
              "its values are matched with the sample's value labels, though they could be its"
                  + " codes."
                  + IGNORE)
          : own.codebook();
    }
    Map<String, String> borrowed = new HashMap<>();
    for (String cell : cells) {
      String label = sampled.byCode.getOrDefault(cell, sampled.byCode.get(asNumber(cell)));
      if (label != null) {
        borrowed.put(cell, label);
      }
    }
    Doubts told = Doubts.telling("it holds codes, which take the sample's value labels.");
    return borrowed.isEmpty() ? own.codebook() : new Codebook(borrowed, told, Doubts.NONE);
  }

  private static Codebook ownLabelled(ColumnCells own, ValueLabels labels, ColumnCells sample) {
    Set<String> sampled = sample.distinctLabels();
    boolean codes =
        labels.holdNumbers
            ? Collections.disjoint(sampled, labels.byCode.values())
                && labels.byCode.keySet().containsAll(sampled)
            : Collections.disjoint(sampled, telling(labels))
                && !Collections.disjoint(sampled, labels.byCode.keySet());
    if (!codes) {
      return mayHoldCodes(sampled, labels)
          ? doubting(
              own.codebook().valueLabels(),
              "its value labels are matched with the sample's values, though those could be its"
                  + " codes."
                  + IGNORE)
          : own.codebook();
    }
    Doubts told = Doubts.telling("the sample holds its codes, so its value labels are not used.");
    return new Codebook(
        Map.of(), told, labels.holdNumbers ? told : Doubts.telling(labels.noticeAsNumbers()));
  }

  /** Labels match, since each file may have numbered them in its own way. */
  private static Codebook bothLabelled(
      ColumnCells own, ValueLabels labels, ColumnCells sample, ValueLabels sampled) {
    Map<String, String> sampleCodes = new HashMap<>();
    sampled.byCode.forEach((code, label) -> sampleCodes.put(label, code));
    Map<String, String> recoded = new HashMap<>();
    labels.byCode.forEach(
        (code, label) -> {
          String other = sampleCodes.getOrDefault(label, code);
          if (!other.equals(code) && !(labels.holdNumbers && sampled.holdNumbers)) {
            recoded.put(
                label,
                "has the code %s here and %s in the sample, so their numbers differ in meaning. Code both alike."
                    .formatted(code, other));
          }
        });
    Map<String, String> halfLabelled = new HashMap<>();
    String remedy =
        "is a code with a label in only one of this file and the sample. Label both alike.";
    Set<String> inSample = sample.distinctLabels();
    for (String code : own.distinctLabels()) {
      String label = labels.byCode.getOrDefault(code, code);
      if (inSample.contains(code)
          && labels.byCode.containsKey(code) != sampled.byCode.containsKey(code)
          && !sampleCodes.containsKey(label)
          && !label.equals(sampled.byCode.getOrDefault(code, code))) {
        halfLabelled.put(label, remedy + IGNORE);
      }
    }
    return new Codebook(
        own.codebook().valueLabels(),
        new Doubts(own.codebook().asLabels().notice(), halfLabelled),
        new Doubts("", recoded));
  }

  /**
   * Where the labels are numbers, the cells are codes only if they have all of the sample's codes
   * and none of its labels.
   */
  private static boolean holdsCodes(Set<String> cells, ValueLabels sampled) {
    return sampled.holdNumbers
        ? Collections.disjoint(cells, sampled.byCode.values()) && cells.containsAll(sampled.codes)
        : Collections.disjoint(cells, telling(sampled));
  }

  private static boolean mayHoldCodes(Set<String> cells, ValueLabels labels) {
    return labels.holdNumbers
        && labels.byCode.keySet().containsAll(cells)
        && !Set.copyOf(labels.byCode.values()).containsAll(cells);
  }

  /** The labels that cannot be taken for their own codes. */
  private static Set<String> telling(ValueLabels labels) {
    return labels.byCode.entrySet().stream()
        .filter(entry -> !ValueLabels.restates(entry.getValue(), entry.getKey()))
        .map(Map.Entry::getValue)
        .collect(Collectors.toSet());
  }

  private static Codebook doubting(Map<String, String> valueLabels, String notice) {
    return new Codebook(valueLabels, Doubts.telling(notice), Doubts.telling(notice));
  }

  /** A code is a number, which a text file may have padded. */
  private static String asNumber(String cell) {
    double number = Numbers.parse(cell);
    return Double.isNaN(number) ? cell : Numbers.format(number);
  }
}
