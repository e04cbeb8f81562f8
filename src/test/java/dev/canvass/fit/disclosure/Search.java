package dev.canvass.fit.disclosure;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Looks for one respondent's value and id in outputs of any form. */
record Search(double value, String id) {
  /** A number this close counts as the value, as a coefficient that it decides would be. */
  private static final double CLOSE = 1e-4;

  private static final Pattern PLAIN =
      Pattern.compile("(?<![\\w.])\\d+(\\.\\d+)?([eE][-+]?\\d{1,3})?(?!\\w)");
  private static final Pattern GROUPED = Pattern.compile("\\d{1,3}(,\\d{3})+(\\.\\d+)?");

  /** The names of the files in a folder and below it that show the value or the id. */
  Set<String> inFolder(Path folder) throws IOException {
    Set<String> names = new TreeSet<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (inFile(file)) {
          names.add(file.getFileName().toString());
        }
      }
    }
    return names;
  }

  boolean inText(String text) {
    return text.contains(id)
        || Stream.of(PLAIN, GROUPED)
            .flatMap(pattern -> pattern.matcher(text).results())
            .anyMatch(number -> isValue(Double.parseDouble(number.group().replace(",", ""))));
  }

  private boolean inFile(Path file) throws IOException {
    String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
    if (file.toString().endsWith(".h5")) {
      try (HdfFile root = new HdfFile(file)) {
        return bytes.contains(id) || inNode(root);
      }
    }
    if (!file.toString().endsWith(".xlsx")) {
      return inText(bytes);
    }
    StringBuilder parts = new StringBuilder();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        parts.append(new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    return inText(parts.toString());
  }

  private boolean inNode(Node node) {
    return node.getAttributes().values().stream().anyMatch(each -> inData(each.getData()))
        || (node instanceof Group group
            ? group.getChildren().values().stream().anyMatch(this::inNode)
            : node instanceof Dataset dataset && inData(dataset.getData()));
  }

  private boolean inData(Object data) {
    if (data instanceof byte[] characters) {
      return inText(new String(characters, StandardCharsets.UTF_8));
    }
    if (data != null && data.getClass().isArray()) {
      return IntStream.range(0, java.lang.reflect.Array.getLength(data))
          .anyMatch(i -> inData(java.lang.reflect.Array.get(data, i)));
    }
    return data instanceof Number number
        ? isValue(Math.abs(number.doubleValue()))
        : inText(String.valueOf(data));
  }

  /** Whether a number is near the value, or is its rounding to three digits or more. */
  private boolean isValue(double number) {
    double distance = Math.abs(number / value - 1);
    return distance < CLOSE
        || (distance < 0.01
            && IntStream.of(3, 4)
                .anyMatch(
                    digits ->
                        new BigDecimal(value, new MathContext(digits)).doubleValue() == number));
  }
}
