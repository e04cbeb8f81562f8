package dev.canvass.table.file;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file's rows, one after another. */
public interface Rows extends Closeable {
  /** The next row that is not blank, or null at the end. It holds until the next call. */
  @Nullable Row next() throws IOException;
}
