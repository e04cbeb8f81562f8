package dev.canvass.table.file;

import java.io.Serializable;

/** A part of a file's rows that can be read without the others. */
public sealed interface Stretch extends Serializable {
  Stretch ALL = new All();

  /** The whole file. */
  record All() implements Stretch {}

  /**
   * Lines of text. They are read after the file's head, so that each stretch finds the same header
   * and separator.
   *
   * @param head the lines before the first stretch. It is its own head.
   * @param from the first byte
   * @param linesBefore those before that byte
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
}
