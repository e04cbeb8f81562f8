package dev.canvass.data.table.file;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A part of a file's rows that can be read without the others. */
public sealed interface Stretch extends Serializable {
  Stretch ALL = new All();

  /** The whole file. */
  record All() implements Stretch {}

  /**
   * Lines of text. They are read after the file's head, so that each stretch finds the same header
   * and separator.
   *
   * @param head the file's first lines, which are also its first stretch
   * @param from the first byte
   * @param linesBefore the number of lines before that byte
   */
  record Lines(Head head, long from, long to, long linesBefore) implements Stretch {
    /** The number in the file of a line of the head and the stretch. */
    long lineInFile(long line) {
      return line <= head.lines() ? line : line - head.lines() + linesBefore;
    }
  }

  /** The start of a text file, up to the end of a line. */
  record Head(long bytes, long lines) implements Serializable {}

  /** Row groups of a Parquet file. */
  record RowGroups(int from, int to) implements Stretch {}

  /** Some pieces of a table of {@link ParquetParts}, which has these columns. */
  record Parts(List<String> columns, List<PartRange> pieces) implements Stretch {}

  /**
   * Row groups of one part.
   *
   * @param partitions the values that the part's folders give to all its rows, by column
   * @param rowsBefore the number of rows in the earlier parts
   */
  record PartRange(
      String file, FileMark mark, Map<String, String> partitions, long rowsBefore, RowGroups groups)
      implements Serializable {
    PartRange only(RowGroups some) {
      return new PartRange(file, mark, partitions, rowsBefore, some);
    }
  }
}
