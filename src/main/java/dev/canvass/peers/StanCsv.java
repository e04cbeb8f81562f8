package dev.canvass.peers;

import dev.canvass.input.InputException;
import dev.canvass.table.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    Map<String, String> settings = new HashMap<>();
    List<String> names = List.of();
    List<double[]> rows = new ArrayList<>();
    boolean adapted = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      Matcher setting = SETTING.matcher(line);
      if (setting.matches()) {
        settings.putIfAbsent(setting.group(1), setting.group(2));
      } else if (line.startsWith("# Adaptation terminated")) {
        adapted = true;
        rows.clear();
      } else if (!line.isEmpty() && !line.startsWith("#") && names.isEmpty()) {
        names = List.of(line.replace("\"", "").split(",", -1));
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        rows.add(values(file + ", row " + (i + 1), line, names.size()));
      }
    }
    List<double[]> kept =
        rows.subList(adapted ? 0 : (int) Math.min(rows.size(), savedWarmup(settings)), rows.size());
    Map<String, double[]> draws = new LinkedHashMap<>();
    for (int c = 0; c < names.size(); c++) {
      int column = c;
      draws.put(
          bracketed(names.get(c).strip()), kept.stream().mapToDouble(row -> row[column]).toArray());
    }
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

  /** The rows of warm-up in a file that does not mark their end. */
  private static long savedWarmup(Map<String, String> settings) {
    String warmup = settings.getOrDefault("num_warmup", settings.getOrDefault("warmup", "0"));
    String thin = settings.getOrDefault("thin", "1");
    boolean saved = Set.of("1", "true").contains(settings.getOrDefault("save_warmup", "0"));
    return saved && warmup.matches("\\d{1,9}") && thin.matches("[1-9]\\d{0,8}")
        ? (Long.parseLong(warmup) + Long.parseLong(thin) - 1) / Long.parseLong(thin)
        : 0;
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
