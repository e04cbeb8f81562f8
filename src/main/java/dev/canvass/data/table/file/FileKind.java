package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.util.Map;

/** The kinds of data file, told apart by their content and not by their names. */
public enum FileKind {
  TEXT,
  WORKBOOK,
  SAS,
  SAS_TRANSPORT,
  STATA,
  SPSS,
  PARQUET;

  private static final String SAS_MARK = "\0".repeat(12) + "\302\352\201\140";
  private static final Map<String, String> FOREIGN_MARKS =
      Map.of(
          "\320\317\021\340", "an old .xls workbook, or one with a password",
          "**COMPRESSED**", "a SAS file from PROC CPORT",
          "\34\0\0\0\0\0\0\0ENCRYPTED", "an SPSS file with a password",
          "X\n\0\0", "an R data file",
          "RDX3\n", "an R data file",
          "\211HDF", "an HDF5 file",
          "%PDF-", "a PDF file");

  /** Refuses a kind that is known and cannot be read. */
  public static FileKind of(FileBytes bytes) throws IOException {
    String start = bytes.start();
    for (Map.Entry<String, String> foreign : FOREIGN_MARKS.entrySet()) {
      if (start.startsWith(foreign.getKey())) {
        throw unsupported(bytes, foreign.getValue());
      }
    }
    if (StataHeader.marks(start)) {
      return STATA;
    }
    if (SpssDictionary.marks(start)) {
      return SPSS;
    }
    if (ParquetFile.isParquet(start)) {
      return PARQUET;
    }
    if (start.startsWith(TransportHeader.MARK)) {
      return SAS_TRANSPORT;
    }
    return start.startsWith("PK\3\4") ? WORKBOOK : start.startsWith(SAS_MARK) ? SAS : TEXT;
  }

  /** Whether such a file gives its columns' names as row 0, and holds nothing around its table. */
  public boolean describesItself() {
    return this != TEXT && this != WORKBOOK;
  }

  /**
   * Refuses a start with many control characters. NUL pads fixed-width text, and does not count.
   */
  static void refuseBinary(FileBytes bytes) throws IOException {
    String start = bytes.start();
    long controls =
        start.chars().filter(c -> c > 0 && c < ' ' && !Character.isWhitespace(c)).count();
    if (controls > 2 + start.length() / 50) {
      throw unsupported(bytes, "not text but a binary file");
    }
  }

  static InputException unsupported(FileBytes bytes, String what) {
    return new InputException(
        "%s is %s, which Canvass cannot read. Save the data as .csv, .csv.gz, .xlsx, .dta, .sav, .sas7bdat, .xpt or .parquet."
            .formatted(bytes.path(), what));
  }
}
