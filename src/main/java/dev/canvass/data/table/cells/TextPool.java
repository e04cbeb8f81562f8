package dev.canvass.data.table.cells;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;

/** Distinct byte strings, numbered in order of arrival, without an object for each. */
final class TextPool implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int PAGE_BITS = 8;
  private static final int PAGE = 1 << PAGE_BITS;

  /** Up to {@link #PAGE} texts, end to end. */
  private static final class Page implements Serializable {
    private static final long serialVersionUID = 1;

    byte[] bytes = new byte[32];
    int[] starts = new int[4];
  }

  private final ArrayList<Page> pages = new ArrayList<>();
  private int size;

  /** An open-addressing hash table of the texts' numbers plus one. */
  private int[] slots = new int[16];

  int size() {
    return size;
  }

  /** The number of the text in the first {@code length} bytes, which is added if it is new. */
  int intern(byte[] text, int length) {
    int slot = firstSlot(text, 0, length);
    for (; slots[slot] != 0; slot = nextSlot(slot)) {
      int code = slots[slot] - 1;
      if (Arrays.equals(page(code).bytes, start(code), end(code), text, 0, length)) {
        return code;
      }
    }
    append(text, length);
    slots[slot] = size;
    if (size > slots.length / 4 * 3) {
      rehash();
    }
    return size - 1;
  }

  /** Frees the hash table, after which nothing can be added. */
  void seal() {
    slots = new int[0];
  }

  byte[] bytes(int code) {
    return Arrays.copyOfRange(page(code).bytes, start(code), end(code));
  }

  /** Shorter texts first, and then by their bytes. */
  int compare(int a, int b) {
    int byLength = Integer.compare(end(a) - start(a), end(b) - start(b));
    return byLength != 0
        ? byLength
        : Arrays.compare(page(a).bytes, start(a), end(a), page(b).bytes, start(b), end(b));
  }

  private void append(byte[] text, int length) {
    int place = size & (PAGE - 1);
    if (place == 0) {
      pages.add(new Page());
    }
    Page page = page(size);
    int start = page.starts[place];
    int end = start + length;
    if (place + 1 == page.starts.length) {
      page.starts = Arrays.copyOf(page.starts, Math.min(2 * page.starts.length, PAGE + 1));
    }
    boolean last = place == PAGE - 1;
    if (last || end > page.bytes.length) {
      page.bytes = Arrays.copyOf(page.bytes, last ? end : 2 * end);
    }
    System.arraycopy(text, 0, page.bytes, start, length);
    page.starts[place + 1] = end;
    size++;
  }

  private void rehash() {
    slots = new int[2 * slots.length];
    for (int code = 0; code < size; code++) {
      int slot = firstSlot(page(code).bytes, start(code), end(code));
      while (slots[slot] != 0) {
        slot = nextSlot(slot);
      }
      slots[slot] = code + 1;
    }
  }

  private int firstSlot(byte[] bytes, int from, int to) {
    long hash = 1;
    for (int i = from; i < to; i++) {
      hash = (hash + bytes[i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 33) & (slots.length - 1);
  }

  private int nextSlot(int slot) {
    return (slot + 1) & (slots.length - 1);
  }

  private Page page(int code) {
    return pages.get(code >> PAGE_BITS);
  }

  private int start(int code) {
    return page(code).starts[code & (PAGE - 1)];
  }

  private int end(int code) {
    return page(code).starts[(code & (PAGE - 1)) + 1];
  }
}
