package dev.canvass.data.table.file;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.canvass.input.InputException;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
public final class CsvRows implements FileRows {
  /**
   * A blank line that is put after the text. The parser takes a quotation mark that is never closed
   * to end with the file, and such a field is known by ending in this.
   */
  private static final String LAST_LINE = "\n\0\0";

  /** The parser is handed at most so many characters at a time, so that it reads little ahead. */
  private static final int READ_AHEAD = 8192;

  /** A cell within the limit takes no more characters than this, if all its quotes are doubled. */
  private static final int LONGEST_FIELD = 2 * (Limits.CHARACTERS_IN_CELL + READ_AHEAD);

  /** The cause of a refusal of a quoted field that runs to the end of the text. */
  public static final class UnclosedQuotation extends Exception {
    private static final long serialVersionUID = 1;
  }

  private final TextSource source;
  private final Path file;
  private final FileRow row;
  private final char separator;
  private final boolean keepsApostrophes;
  private final int skipped;
  private final Consumer<String> warnings;
  private final CsvReader<FileRow> csv;

  /** The most separators for each line break in one field of the current row. */
  private long separatorsPerLine;

  /** The characters that the parser has been handed since it last found a row or a field. */
  private int pending;

  private boolean warned;

  public CsvRows(
      TextSource text, Dialect dialect, boolean keepsApostrophes, Consumer<String> warnings)
      throws IOException {
    this.source = text;
    this.file = text.path();
    this.row = new FileRow(file);
    this.separator = dialect.separator();
    this.keepsApostrophes = keepsApostrophes;
    this.skipped = dialect.firstLine() - 1;
    this.warnings = warnings;
    BufferedReader reader = text.open();
    int line = 0;
    while (line < skipped && reader.readLine() != null) {
      line++;
    }
    this.csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .build(new Fields(), parserInput(reader));
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    try {
      for (Iterator<FileRow> rows = csv.iterator(); rows.hasNext(); ) {
        if (rows.next().extent() > 0) {
          warnOfSwallowedRows();
          return row;
        }
      }
      return null;
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    } catch (CsvParseException e) {
      throw explain(e);
    }
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }

  /** The parser wraps whatever is thrown while it runs. */
  private InputException explain(CsvParseException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    if (cause instanceof Error error) {
      throw error;
    }
    if (cause instanceof InputException refusal) {
      return refusal;
    }
    return row.problem(
        "has text after the closing quotation mark in column %d. Double each quotation mark inside a field, or give the format setting separator."
            .formatted(row.size() + 1));
  }

  /** Two stray quotation marks make valid CSV, with the rows between them in one field. */
  private void warnOfSwallowedRows() {
    if (!warned && separatorsPerLine >= Math.max(1, row.size() - 1)) {
      warned = true;
      warnings.accept(
          "%s, row %d has a quoted field of several lines that look like rows. They count as one cell. If they are rows, remove the stray quotation marks."
              .formatted(file, row.number()));
    }
  }

  /** The text and then {@link #LAST_LINE}. It refuses a field that has outgrown the limit. */
  private Reader parserInput(Reader text) {
    Reader last = new StringReader(LAST_LINE);
    return new FilterReader(text) {
      @Override
      public int read(char[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, Math.min(length, READ_AHEAD));
        pending += Math.max(count, 0);
        if (pending > LONGEST_FIELD) {
          throw row.overlongCell();
        }
        return count < 0 ? last.read(buffer, offset, length) : count;
      }
    };
  }

  private final class Fields extends AbstractBaseCsvCallbackHandler<FileRow> {
    @Override
    protected void handleBegin(long line) {
      row.start(source.lineInFile(skipped + line));
      separatorsPerLine = 0;
      pending = 0;
    }

    @Override
    protected void handleField(int column, char[] text, int from, int length, boolean quoted) {
      pending = 0;
      if (quoted) {
        checkLines(text, from, length);
      }
      // ="007" is how exports keep Excel from dropping leading zeros.
      if (length > 2
          && text[from] == '='
          && text[from + 1] == '"'
          && text[from + length - 1] == '"') {
        row.add(text, from + 2, length - 3, quoted);
      } else if (!keepsApostrophes && FormulaEscape.isEscaped(text, from, length)) {
        row.add(text, from + 1, length - 1, quoted);
      } else {
        row.add(text, from, length, quoted);
      }
    }

    @Override
    protected FileRow buildRecord() {
      return row;
    }

    private void checkLines(char[] text, int from, int length) {
      int breaks = 0;
      int separators = 0;
      for (int i = from; i < from + length; i++) {
        boolean afterReturn = i > from && text[i - 1] == '\r';
        breaks += text[i] == '\r' || (text[i] == '\n' && !afterReturn) ? 1 : 0;
        separators += text[i] == separator ? 1 : 0;
      }
      if (breaks == 0) {
        return;
      }
      if (new String(text, from, length).endsWith(LAST_LINE)) {
        InputException refusal =
            row.problem(
                "opens a quotation mark in column %d that is never closed. Close or remove it."
                    .formatted(row.size() + 1));
        refusal.initCause(new UnclosedQuotation());
        throw refusal;
      }
      separatorsPerLine = Math.max(separatorsPerLine, separators / breaks);
    }
  }
}
