package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import java.util.BitSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The cells that the user names as missing. A number such as -99 counts in every spelling. */
final class MissingMarks {
  private static final Pattern PADDED_ID = Pattern.compile("0\\d+");

  private final Set<String> texts;
  private final Set<Double> numbers;

  MissingMarks(Set<String> texts) {
    this.texts = texts;
    this.numbers =
        texts.stream()
            .map(Numbers::parse)
            .filter(number -> !number.isNaN())
            .collect(Collectors.toSet());
  }

  boolean isEmpty() {
    return texts.isEmpty();
  }

  boolean hasNumbers() {
    return !numbers.isEmpty();
  }

  boolean contains(String cell) {
    return texts.contains(cell);
  }

  /** Whether 99.000 is 99 is known only once the column's decimal mark is. */
  CellStore withoutNumbers(CellStore cells, Notation notation) {
    BitSet doubtful = notation.doubtfulIn(cells);
    return cells.rewritten(
        row -> {
          String text = cells.text(row);
          boolean marked =
              !doubtful.get(cells.code(row))
                  && numbers.contains(Numbers.parse(notation.plain(text)))
                  && !PADDED_ID.matcher(text).matches();
          return marked ? "" : text;
        });
  }
}
