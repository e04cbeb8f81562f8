package dev.canvass.output.report;

import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Markup under construction. Text and attribute values enter only through methods that escape them,
 * so no label can become markup. Attributes are given as name, value, name, value.
 */
final class Html {
  private static final char REPLACEMENT = '\uFFFD';
  private final StringBuilder markup = new StringBuilder();

  /** An element around whatever the content adds. */
  Html wrap(String tag, Runnable content, String... attributes) {
    start(tag, attributes);
    content.run();
    markup.append("</").append(tag).append('>');
    return this;
  }

  /** An element of text. */
  Html element(String tag, String text, String... attributes) {
    return wrap(tag, () -> text(text), attributes);
  }

  /** A start tag, which is all there is of an element such as meta. */
  Html start(String tag, String... attributes) {
    markup.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      markup.append(' ').append(attributes[i]).append("=\"");
      text(attributes[i + 1]);
      markup.append('"');
    }
    markup.append('>');
    return this;
  }

  Html text(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> markup.append("&amp;");
        case '<' -> markup.append("&lt;");
        case '>' -> markup.append("&gt;");
        case '"' -> markup.append("&quot;");
        case '\t', '\n', '\r' -> markup.append(c);
        default -> markup.append(Character.isISOControl(c) ? REPLACEMENT : c);
      }
    }
    return this;
  }

  /** A script, a style sheet or data, which a browser reads without unescaping. */
  Html source(String tag, String code, String... attributes) {
    if (code.contains("</" + tag) || code.contains("<!--")) {
      throw new IllegalArgumentException("This code would not end where its element does.");
    }
    return wrap(tag, () -> markup.append(code), attributes);
  }

  Html add(Html other) {
    markup.append(other.markup);
    return this;
  }

  Html note(String text) {
    return element("p", text, "class", "note");
  }

  /** Says what the reader can do on screen. It is hidden on paper and without JavaScript. */
  Html hint(String text) {
    return element("p", text, "class", "note hint");
  }

  Html list(List<String> items) {
    return wrap("ul", () -> items.forEach(item -> element("li", item)));
  }

  /** Content that the reader can fold away. It is printed only if it is open. */
  Html foldable(String summary, boolean open, Html content) {
    return wrap(
        "details",
        () -> element("summary", summary).add(content),
        open ? new String[] {"open", ""} : new String[0]);
  }

  /** A section, which the page's script also lists in the navigation bar. */
  Html section(String id, String title, Runnable content) {
    return wrap(
        "section",
        () -> {
          element("h2", title);
          content.run();
        },
        "id",
        id);
  }

  /** Figures side by side, so many to a row. */
  Html grid(int columns, Runnable figures) {
    return wrap("div", figures, "class", "grid of-" + columns);
  }

  byte[] bytes() {
    return markup.toString().getBytes(StandardCharsets.UTF_8);
  }
}
