package dev.canvass.data.peers;

import dev.canvass.data.table.TextFiles;
import dev.canvass.input.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One chain as CmdStan or RStan writes it: comments, a header, perhaps the warm-up, and the draws.
 */
final class StanCsv {
  private static final Pattern SETTING = Pattern.compile("#\\s*(\\w+)\\s*=\\s*(\\w+).*");
  private static final Pattern INDEXED = Pattern.compile("([^.]+)((?:\\.\\d++)++)");

  private StanCsv() {}

  static void read(Path file, ChainSet chains, Consumer<String> warnings) {
    List<String> lines = TextFiles.read(file).lines().toList();
    List<String> comments =
        lines.stream().map(String::strip).filter(line -> line.startsWith("#")).toList();
    Map<String, String> settings = settings(comments);
    StanMethod.checkComments(file, settings, comments);
    List<String> names = List.of();
    List<double[]> rows = new ArrayList<>();
    OptionalInt marked = OptionalInt.empty();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (line.startsWith("# Adaptation terminated")) {
        if (marked.isPresent()) {
          throw new InputException(
              file + " holds more than one run. Give each chain's file as Stan wrote it.");
        }
        marked = OptionalInt.of(rows.size());
      } else if (!line.isEmpty() && !line.startsWith("#") && names.isEmpty()) {
        names = List.of(line.replace("\"", "").split(",", -1));
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        rows.add(values(file + ", row " + (i + 1), line, names.size()));
      }
    }
    StanMethod.checkColumns(file, names);
    requireOneChain(file, names);
    int skipped = marked.orElse((int) Math.min(rows.size(), savedWarmup(settings)));
    List<double[]> kept = rows.subList(skipped, rows.size());
    if (skipped > 0) {
      warnings.accept(
          "%s starts with %d draws of warm-up, which are left out.".formatted(file, skipped));
    }
    long planned =
        rowsOf(
            settings.containsKey("iter")
                ? count(settings, "iter") - count(settings, "warmup")
                : count(settings, "num_samples"),
            settings);
    if (!kept.isEmpty() && kept.size() < planned) {
      warnings.accept(
          "%s has %d of the %d draws that its settings ask for. Check that Stan finished."
              .formatted(file, kept.size(), planned));
    }
    Map<String, double[]> draws = new LinkedHashMap<>();
    for (int c = 0; c < names.size(); c++) {
      int column = c;
      ChainSet.put(
          draws,
          bracketed(names.get(c).strip()),
          kept.stream().mapToDouble(row -> row[column]).toArray(),
          file);
    }
    StanMethod.checkDraws(file, settings, draws, warnings);
    long divergent =
        Arrays.stream(draws.getOrDefault("divergent__", new double[0]))
            .filter(flag -> flag > 0)
            .count();
    if (divergent > 0) {
      warnings.accept(
          "%s has %d divergent transitions, which bias the draws however well they mix. Raise adapt_delta, or reparameterise."
              .formatted(file, divergent));
    }
    draws.keySet().removeIf(name -> name.endsWith("__") && !name.equals("lp__"));
    chains.add(file.toString(), draws);
  }

  private static Map<String, String> settings(List<String> comments) {
    Map<String, String> settings = new HashMap<>();
    comments.stream()
        .map(SETTING::matcher)
        .filter(Matcher::matches)
        .forEach(setting -> settings.putIfAbsent(setting.group(1), setting.group(2)));
    return settings;
  }

  private static void requireOneChain(Path file, List<String> names) {
    if (names.contains(".chain")) {
      throw new InputException(
          file
              + " has both comments, as Stan writes, and a column .chain, as R does. Remove the"
              + " comments.");
    }
  }

  /** The rows of warm-up in a file that does not mark their end. Fixed parameters have none. */
  private static long savedWarmup(Map<String, String> settings) {
    boolean saved = Set.of("1", "true").contains(settings.getOrDefault("save_warmup", "0"));
    return saved && !StanMethod.isFixed(settings)
        ? rowsOf(
            count(settings, settings.containsKey("num_warmup") ? "num_warmup" : "warmup"), settings)
        : 0;
  }

  private static long rowsOf(long iterations, Map<String, String> settings) {
    long thin = Math.max(1, count(settings, "thin"));
    return (iterations + thin - 1) / thin;
  }

  /** A setting that is a whole number; otherwise 0. */
  private static long count(Map<String, String> settings, String name) {
    String text = settings.getOrDefault(name, "");
    return text.matches("\\d{1,9}") ? Long.parseLong(text) : 0;
  }

  private static double[] values(String place, String line, int columns) {
    String[] fields = line.split(",", -1);
    if (fields.length != columns) {
      throw new InputException(
          "%s has %d values, and the header has %d. If the sampler was stopped there, remove the row."
              .formatted(place, fields.length, columns));
    }
    return Arrays.stream(fields)
        .mapToDouble(
            field ->
                ChainSet.number(
                    field,
                    () ->
                        new InputException(
                            "%s: \"%s\" is not a number. Give the file as Stan wrote it."
                                .formatted(place, field))))
        .toArray();
  }

  /** theta.1.2 is theta[1,2]. */
  private static String bracketed(String name) {
    Matcher indexed = INDEXED.matcher(name);
    return indexed.matches()
        ? indexed.group(1) + "[" + indexed.group(2).substring(1).replace('.', ',') + "]"
        : name;
  }
}
