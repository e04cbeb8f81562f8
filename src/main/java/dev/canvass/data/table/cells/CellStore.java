package dev.canvass.data.table.cells;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A column's text, kept exactly in a few bytes a cell. A cell is a <em>template</em> and its last
 * 18 digits as one number: "F00016" is "F00000" and 16, and "-27.5" is "-10.0" and 275. Millions of
 * ids or measurements share a few templates, so what kind of text they are is worked out once for
 * each. A template keeps whether the first digit is zero, which tells 0,125 from 1,125.
 */
public final class CellStore implements Serializable {
  private static final long serialVersionUID = 1;

  /** The code of the empty template, which every missing cell has. */
  public static final int MISSING = 0;

  /** How many of a cell's digits leave its template. */
  public static final int MOST_DIGITS = 18;

  private final TextPool templates;
  private final PackedLongs codes;
  private final PackedLongs digits;

  private CellStore(Builder builder) {
    this.templates = builder.templates;
    this.codes = builder.codes;
    this.digits = builder.digits;
  }

  public int rows() {
    return codes.size();
  }

  /** The number of templates, whose codes start from 0. */
  public int templates() {
    return templates.size();
  }

  public String template(int code) {
    return new String(templates.bytes(code), StandardCharsets.UTF_8);
  }

  /** The code of a row's template. */
  public int code(int row) {
    return (int) codes.get(row);
  }

  public long digits(int row) {
    return digits.get(row);
  }

  public String text(int row) {
    return fill(code(row), digits(row));
  }

  /** The number of rows with each template. */
  public int[] counts() {
    int[] counts = new int[templates()];
    for (int row = 0; row < rows(); row++) {
      counts[code(row)]++;
    }
    return counts;
  }

  /** The templates of the cells that are not missing. */
  public Stream<String> presentTemplates() {
    return IntStream.range(MISSING + 1, templates()).mapToObj(this::template);
  }

  /** A column with as many rows, and the given text in each. */
  public CellStore rewritten(IntFunction<String> textOfRow) {
    Builder builder = new Builder();
    for (int row = 0; row < rows(); row++) {
      builder.add(textOfRow.apply(row));
    }
    return builder.build();
  }

  /** A column for each list of rows. */
  public List<CellStore> split(List<int[]> parts) {
    long[] allCodes = codes.toArray();
    long[] allDigits = digits.toArray();
    return parts.stream()
        .map(rows -> new Builder().addRows(this, allCodes, allDigits, rows).build())
        .toList();
  }

  /** The distinct cells that are not missing, unless there are more than so many. */
  public Optional<Set<String>> distinct(int most) {
    record PackedCell(int code, long digits) {}
    Set<PackedCell> cells = new HashSet<>();
    for (int row = 0; row < rows(); row++) {
      if (code(row) != MISSING
          && cells.add(new PackedCell(code(row), digits(row)))
          && cells.size() > most) {
        return Optional.empty();
      }
    }
    return Optional.of(
        cells.stream().map(cell -> fill(cell.code(), cell.digits())).collect(Collectors.toSet()));
  }

  int compareTemplates(int a, int b) {
    return templates.compare(a, b);
  }

  String fill(int code, long number) {
    byte[] text = templates.bytes(code);
    long rest = number;
    for (int i = text.length - 1; rest > 0; i--) {
      if (isDigit(text[i])) {
        text[i] = (byte) ('0' + rest % 10);
        rest /= 10;
      }
    }
    return new String(text, StandardCharsets.UTF_8);
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }

  /** Takes tidy cells one by one, until it is built. */
  public static final class Builder {
    private final TextPool templates = new TextPool();
    private final PackedLongs codes;
    private final PackedLongs digits;
    private byte[] scratch = new byte[32];

    public Builder() {
      this.codes = new PackedLongs();
      this.digits = new PackedLongs();
      templates.intern(scratch, 0);
    }

    /** Starts with the rows of a column, at the cost of its templates alone. */
    public Builder(CellStore start) {
      this.codes = start.codes.copy();
      this.digits = start.digits.copy();
      for (int code = 0; code < start.templates(); code++) {
        byte[] template = start.templates.bytes(code);
        templates.intern(template, template.length);
      }
    }

    public void add(String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      split(bytes, bytes.length);
    }

    /** Adds a cell without making a string of it. */
    public void add(char[] text, int from, int to) {
      if (to - from > scratch.length) {
        scratch = new byte[to - from];
      }
      for (int i = from; i < to; i++) {
        if (text[i] > Byte.MAX_VALUE) {
          add(new String(text, from, to - from));
          return;
        }
        scratch[i - from] = (byte) text[i];
      }
      split(scratch, to - from);
    }

    /** Adds all rows of another column. */
    public Builder addAll(CellStore other) {
      return addRows(
          other,
          other.codes.toArray(),
          other.digits.toArray(),
          IntStream.range(0, other.rows()).toArray());
    }

    private Builder addRows(CellStore other, long[] otherCodes, long[] otherDigits, int[] rows) {
      int[] ownCodes = new int[other.templates()];
      for (int row : rows) {
        int code = (int) otherCodes[row];
        if (code != MISSING && ownCodes[code] == MISSING) {
          byte[] template = other.templates.bytes(code);
          ownCodes[code] = templates.intern(template, template.length);
        }
        codes.add(ownCodes[code]);
        digits.add(otherDigits[row]);
      }
      return this;
    }

    public CellStore build() {
      templates.seal();
      return new CellStore(this);
    }

    /** Overwrites the text with its template. */
    private void split(byte[] text, int length) {
      long number = 0;
      long power = 1;
      int taken = 0;
      int first = 0;
      for (int i = length - 1; i >= 0 && taken < MOST_DIGITS; i--) {
        if (isDigit(text[i])) {
          number += (text[i] - '0') * power;
          power *= 10;
          text[i] = '0';
          first = i;
          taken++;
        }
      }
      if (taken > 0 && number >= power / 10) {
        text[first] = '1';
      }
      boolean missing =
          taken == 0
              && length <= CellText.LONGEST_MISSING_MARK
              && CellText.isMissing(new String(text, 0, length, StandardCharsets.UTF_8));
      codes.add(missing ? MISSING : templates.intern(text, length));
      digits.add(number);
    }
  }
}
