package dev.canvass.data.table.file;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/** What the sheets of an .xlsx workbook share: their list, the strings and the number formats. */
final class WorkbookParts {
  record Sheet(String name, boolean visible, String part) {}

  final List<Sheet> sheets = new ArrayList<>();
  final List<String> strings = new ArrayList<>();

  /** Each cell style's number format. */
  final List<String> formats = new ArrayList<>();

  boolean from1904;

  /** Programs that write formulas and cannot calculate them ask for that on opening. */
  boolean asksForCalculation;

  private final ZipFile zip;
  private final Map<String, ZipEntry> entries = new HashMap<>();

  WorkbookParts(ZipFile zip) throws IOException, XMLStreamException, URISyntaxException {
    this.zip = zip;
    zip.stream().forEach(entry -> entries.putIfAbsent(key("/" + entry.getName()), entry));
    String workbook = related("/").getOrDefault("officeDocument", "/xl/workbook.xml");
    Map<String, String> parts = related(workbook);
    readWorkbook(workbook, parts);
    String shared = parts.getOrDefault("sharedStrings", "/xl/sharedStrings.xml");
    if (entries.containsKey(key(shared))) {
      readStrings(shared);
    }
    String styles = parts.getOrDefault("styles", "/xl/styles.xml");
    if (entries.containsKey(key(styles))) {
      readStyles(styles);
    }
  }

  XmlPart open(String part) throws IOException, XMLStreamException {
    return new XmlPart(zip.getInputStream(Objects.requireNonNull(entries.get(key(part)), part)));
  }

  /** The parts that one refers to, by the reference's id and by the last word of its type. */
  private Map<String, String> related(String part)
      throws IOException, XMLStreamException, URISyntaxException {
    int name = part.lastIndexOf('/') + 1;
    String folder = part.substring(0, name);
    String list = folder + "_rels/" + part.substring(name) + ".rels";
    Map<String, String> parts = new HashMap<>();
    if (!entries.containsKey(key(list))) {
      return parts;
    }
    try (XmlPart xml = open(list)) {
      while (xml.nextIn("Relationships")) {
        String target = xml.attribute("Target");
        String path = target.startsWith("/") ? target : folder + target;
        String plain = new URI(null, null, path, null).normalize().getPath();
        parts.put(xml.attribute("Id"), plain);
        parts.put(xml.attribute("Type").replaceFirst(".*/", ""), plain);
      }
    }
    return parts;
  }

  private void readWorkbook(String part, Map<String, String> parts)
      throws IOException, XMLStreamException {
    try (XmlPart xml = open(part)) {
      while (xml.nextIn("workbook")) {
        switch (xml.name()) {
          case "workbookPr" -> from1904 |= xml.flag("date1904");
          case "calcPr" -> asksForCalculation = xml.flag("fullCalcOnLoad");
          case "sheet" ->
              sheets.add(
                  new Sheet(
                      XmlPart.unescaped(xml.attribute("name")),
                      !key(xml.attribute("state")).endsWith("hidden"),
                      parts.getOrDefault(xml.attribute("id"), "")));
          default -> {}
        }
      }
    }
  }

  private void readStrings(String part) throws IOException, XMLStreamException {
    try (XmlPart xml = open(part)) {
      while (xml.nextIn("sst", "si")) {
        strings.add(xml.richText());
      }
    }
  }

  private void readStyles(String part) throws IOException, XMLStreamException {
    Map<String, String> spelt = new HashMap<>();
    try (XmlPart xml = open(part)) {
      while (xml.nextIn("styleSheet")) {
        if (xml.is("numFmts")) {
          while (xml.nextIn("numFmts")) {
            spelt.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
          }
        } else if (xml.is("cellXfs")) {
          while (xml.nextIn("cellXfs", "xf")) {
            String id = xml.attribute("numFmtId");
            formats.add(spelt.getOrDefault(id, builtIn(id)));
          }
        }
      }
    }
  }

  /** Of the formats that a file does not spell out, only dates matter. East Asia has its own. */
  private static String builtIn(String id) {
    return id.equals("17") ? "my" : id.matches("1[4-6]|2[27-9]|3[014-6]|5[0-8]") ? "dmy" : "";
  }

  private static String key(String name) {
    return name.replace('\\', '/').toLowerCase(Locale.ROOT);
  }
}
