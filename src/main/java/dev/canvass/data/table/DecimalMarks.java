package dev.canvass.data.table;

import static dev.canvass.data.table.Numerals.COMMA;
import static dev.canvass.data.table.Numerals.POINT;

import dev.canvass.data.table.cells.CellStore;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Settles each column's decimal mark. Most numbers show it, but 1,234 and 1.234 are
 * <em>two-way</em>: they follow the rest of their column, then the other columns, and are otherwise
 * in doubt.
 */
final class DecimalMarks {
  /** What the kind of file says about its numbers. */
  enum DecimalConvention {
    /** Every kind but text, whose numbers reach us with a point whatever their text cells hold. */
    ALWAYS_POINT,
    /** Comma-separated text. */
    MOSTLY_POINT,
    NONE
  }

  private static final Pattern PADDED = Pattern.compile("0\\d");

  /** What a column's cells say for one decimal mark. */
  private static final class MarkEvidence implements Serializable {
    private static final long serialVersionUID = 1;

    /** Rows that are numbers with this mark only. */
    long rows;

    /** Whether one of those has the other mark between its thousands. */
    boolean grouped;

    /** The two-way templates that hold this mark. */
    final HashSet<String> twoWay = new HashSet<>();

    void add(MarkEvidence other) {
      rows += other.rows;
      grouped |= other.grouped;
      twoWay.addAll(other.twoWay);
    }
  }

  /** What a column's cells say. */
  static final class MarkTally implements Serializable {
    private static final long serialVersionUID = 1;

    private final MarkEvidence point = new MarkEvidence();
    private final MarkEvidence comma = new MarkEvidence();
    private long numbersOverWords;
    private boolean padded;

    MarkTally(CellStore cells) {
      int[] counts = cells.counts();
      for (int code = CellStore.MISSING + 1; code < counts.length; code++) {
        String template = cells.template(code);
        Optional<String> withPoint = Numerals.plain(template, POINT);
        Optional<String> withComma = Numerals.plain(template, COMMA);
        boolean number = withPoint.isPresent() || withComma.isPresent();
        numbersOverWords += number ? counts[code] : -counts[code];
        padded |= number && PADDED.matcher(template).lookingAt();
        if (withPoint.isPresent() != withComma.isPresent()) {
          char mark = withPoint.isPresent() ? POINT : COMMA;
          of(mark).rows += counts[code];
          of(mark).grouped |= template.indexOf(other(mark)) >= 0;
        } else if (!withPoint.equals(withComma)) {
          of(template.indexOf(POINT) >= 0 ? POINT : COMMA).twoWay.add(template);
        }
      }
    }

    /** Takes in more rows of the column. */
    void add(MarkTally other) {
      point.add(other.point);
      comma.add(other.comma);
      numbersOverWords += other.numbersOverWords;
      padded |= other.padded;
    }

    private MarkEvidence of(char mark) {
      return mark == POINT ? point : comma;
    }

    boolean numeric() {
      return numbersOverWords >= 0;
    }

    /** Codes such as 03.2020 say nothing of the file's numbers. */
    boolean vouchesFor(char mark) {
      return numeric() && !padded && of(mark).rows > of(other(mark)).rows;
    }
  }

  private final FileFormat format;
  private final DecimalConvention convention;
  private final boolean pointInFile;
  private final boolean commaInFile;

  private DecimalMarks(List<MarkTally> tallies, FileFormat format, DecimalConvention convention) {
    this.format = format;
    this.convention = convention;
    this.pointInFile = tallies.stream().anyMatch(tally -> tally.vouchesFor(POINT));
    this.commaInFile = tallies.stream().anyMatch(tally -> tally.vouchesFor(COMMA));
  }

  /** The notation of each of a file's columns. */
  static List<Notation> settle(
      List<CellStore> columns, FileFormat format, DecimalConvention convention) {
    return settleTallied(columns.stream().map(MarkTally::new).toList(), format, convention);
  }

  static List<Notation> settleTallied(
      List<MarkTally> tallies, FileFormat format, DecimalConvention convention) {
    return tallies.stream().map(new DecimalMarks(tallies, format, convention)::settle).toList();
  }

  private Notation settle(MarkTally column) {
    if (format.decimalMark().isPresent()) {
      char mark = format.decimalMark().get();
      // A column of words is not rewritten, so its 1.234 must not be read as if it were.
      boolean unsafe = !column.numeric() && mark == COMMA;
      return notation(column, mark, unsafe ? column.point.twoWay : Set.of(), "");
    }
    if (column.point.rows + column.comma.rows == 0) {
      return fromFile(column);
    }
    char mark =
        convention == DecimalConvention.ALWAYS_POINT || column.point.rows >= column.comma.rows
            ? POINT
            : COMMA;
    // Among numbers such as 1.5, a lone 1,234 is as likely a slip as a thousand.
    Set<String> doubtful = column.of(mark).grouped ? Set.of() : column.of(other(mark)).twoWay;
    return notation(column, mark, doubtful, "");
  }

  private Notation fromFile(MarkTally column) {
    boolean points = !column.point.twoWay.isEmpty();
    boolean commas = !column.comma.twoWay.isEmpty();
    boolean onlyCommaInFile =
        commaInFile && !pointInFile && convention != DecimalConvention.ALWAYS_POINT;
    if (!commas && (!points || (convention != DecimalConvention.NONE && !onlyCommaInFile))) {
      return notation(column, POINT, Set.of(), "");
    }
    boolean withComma = onlyCommaInFile && (commas || convention == DecimalConvention.NONE);
    if (points != commas && column.numeric() && (withComma || (pointInFile && !commaInFile))) {
      char mark = withComma ? COMMA : POINT;
      char written = points ? POINT : COMMA;
      return notation(
          column,
          mark,
          Set.of(),
          "numbers such as 1%s234 are read as %s, since other columns have a decimal %s. If that is wrong, give the format setting decimal."
              .formatted(
                  written,
                  written == mark ? "fractions" : "thousands",
                  withComma ? "comma" : "point"));
    }
    Set<String> doubtful = new HashSet<>(column.point.twoWay);
    doubtful.addAll(column.comma.twoWay);
    return notation(column, POINT, doubtful, "");
  }

  private Notation notation(MarkTally column, char mark, Set<String> doubtful, String notice) {
    return new Notation(column.numeric(), mark, doubtful, notice, true, format.dateOrder(), false);
  }

  private static char other(char mark) {
    return mark == POINT ? COMMA : POINT;
  }
}
