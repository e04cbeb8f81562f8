package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A column of codes seen through its value labels. A cell is its label, or its code where it has
 * none, so it reads as the same column would in a text file.
 */
final class ValueLabels {
  /** Each code's label. One that would stand for two codes has its code added: Other (7). */
  final Map<String, String> byCode = new HashMap<>();

  /** The codes that the cells hold and that have a label. */
  final Set<String> codes = new HashSet<>();

  final ColumnCells shown;

  /**
   * Whether the labels hold the numbers, and the codes only count them. Stata's encode and R's
   * factors store the years 2018 and 2020 as 1 and 2.
   */
  final boolean holdNumbers;

  /** The labels that had a code added, in the cells. */
  private final Set<String> split = new TreeSet<>();

  /** The cells whose label says more than their code. */
  private final RowCounts telling = new RowCounts();

  ValueLabels(ColumnCells column, Map<String, String> stated) {
    CellStore plain = column.labels();
    Set<String> ambiguous = ambiguous(plain, stated);
    Map<String, String> descriptions = new HashMap<>();
    stated.forEach(
        (code, label) -> {
          byCode.put(code, ambiguous.contains(label) ? withCode(label, code) : label);
          if (!restates(label, code)) {
            descriptions.put(code, code + " (" + Spelling.quote(label) + ")");
          }
        });
    CellStore.Builder cells = new CellStore.Builder();
    for (int row = 0; row < plain.rows(); row++) {
      String code = plain.text(row);
      cells.add(byCode.getOrDefault(code, code));
      if (descriptions.containsKey(code)) {
        telling.add(descriptions.get(code));
      }
      if (stated.containsKey(code)) {
        codes.add(code);
      }
    }
    this.shown = new ColumnCells(column.header, cells.build(), Notation.PLAIN);
    this.holdNumbers =
        shown.isLogical()
            || stated.entrySet().stream()
                .filter(entry -> codes.contains(entry.getKey()))
                .anyMatch(entry -> isOtherNumber(entry.getValue(), entry.getKey()));
    stated.forEach(
        (code, label) -> {
          if (codes.contains(code) && ambiguous.contains(label)) {
            split.add(withCode(label, code));
          }
        });
  }

  /** The label as its file has it, if its code was added to it. */
  static Optional<String> withoutCode(String label, String code) {
    String added = withCode("", code);
    return label.endsWith(added)
        ? Optional.of(label.substring(0, label.length() - added.length()))
        : Optional.empty();
  }

  /** What to tell of a use as labels. May be empty. */
  String noticeAsLabels() {
    return split.isEmpty()
        ? ""
        : "some labels stand for more than one code, so the code is added to keep them apart: %s. To merge them, recode the column."
            .formatted(Spelling.list(split));
  }

  /** What to tell of a use as numbers. May be empty. */
  String noticeAsNumbers() {
    if (telling.isEmpty()) {
      return "";
    }
    return holdNumbers
        ? "the value labels are taken as its numbers, not the codes: %s. For the codes, give the format setting value_labels = \"ignore\"."
            .formatted(telling)
        : "its codes are taken as numbers, also those with a label: %s. If one stands for no value, name it in the format setting missing. A covariate of categories needs factor() in the formula."
            .formatted(telling);
  }

  /** The labels that two codes have, in the cells or not, or that spell a code without a label. */
  private static Set<String> ambiguous(CellStore codes, Map<String, String> stated) {
    Set<String> labels = new HashSet<>();
    Set<String> ambiguous = new HashSet<>();
    stated.values().stream().filter(label -> !labels.add(label)).forEach(ambiguous::add);
    for (int row = 0; row < codes.rows(); row++) {
      String code = codes.text(row);
      if (labels.contains(code) && !stated.containsKey(code)) {
        ambiguous.add(code);
      }
    }
    return ambiguous;
  }

  private static String withCode(String label, String code) {
    return label + " (" + code + ")";
  }

  private static boolean isOtherNumber(String label, String code) {
    return Numerals.isMeantAsNumber(label) && !restates(label, code);
  }

  /** Whether a label only spells its code, as "01" and "$1,000" may. */
  static boolean restates(String label, String code) {
    return label.equals(code)
        || Stream.of(Numerals.POINT, Numerals.COMMA)
            .map(mark -> Numerals.plain(Numerals.undecorated(label), mark))
            .flatMap(Optional::stream)
            .anyMatch(number -> Numbers.parse(number) == Numbers.parse(code));
  }
}
