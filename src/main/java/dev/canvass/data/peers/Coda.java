package dev.canvass.data.peers;

import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.TextFiles;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files of JAGS and BUGS. The index gives each quantity's first and last line, and each chain's
 * file has an iteration and a value on every line.
 */
final class Coda {
  static final Pattern INDEX_LINE =
      Pattern.compile("\\s*+(\\S.{0,999}?)\\s++(\\d{1,9})\\s++(\\d{1,9})\\s*+");
  static final Pattern CHAIN_LINE =
      Pattern.compile("\\s*+(\\d++(?:\\.\\d++)?+(?:[eE]\\+?+\\d++)?+)\\s++(\\S++)\\s*+");

  /** CODAindex.txt and CODAchain1.txt, codaIndex.txt and coda1.txt, or fit.ind and fit1.out. */
  private static final Pattern INDEX_NAME = Pattern.compile("(?i)(.*?)(?:index\\.txt|\\.ind)");

  private static final Pattern CHAIN_NAME =
      Pattern.compile("(?i)(.*?)(?:(?:chain)?\\d+\\.txt|\\d*\\.out)");

  private static final String ONE_RUN = "Give the index and the whole chains of one run.";

  /** A quantity's lines, counted from 1. */
  private record Entry(String name, int first, int last) {}

  private Coda() {}

  /** Either list may be empty, and is then looked for beside the other. */
  static void read(
      List<Path> indices, List<Path> files, ChainSet chains, Consumer<String> warnings) {
    List<Path> named = files.stream().filter(file -> !isPooled(file)).toList();
    Path index = index(indices, named, files);
    List<Path> candidates = named.isEmpty() ? beside(index, INDEX_NAME, CHAIN_NAME) : files;
    List<Path> found = candidates.stream().filter(file -> !isPooled(file)).toList();
    if (found.isEmpty()) {
      throw new InputException(
          index + " is a CODA index. Name its chains too, such as CODAchain1.txt.");
    }
    reportPooled(indices, candidates, warnings);
    List<Entry> entries = entries(index);
    for (Path file : found) {
      List<String> lines = lines(file);
      int indexed = entries.stream().mapToInt(Entry::last).max().orElse(0);
      if (indexed != lines.size()) {
        throw new InputException(
            "%s describes %d lines, and %s has %d. %s"
                .formatted(index, indexed, file, lines.size(), ONE_RUN));
      }
      Map<String, double[]> draws = new LinkedHashMap<>();
      entries.forEach(
          entry -> ChainSet.put(draws, entry.name(), values(file, lines, entry), index));
      chains.add(file.toString(), draws);
    }
  }

  private static Path index(List<Path> indices, List<Path> chains, List<Path> withPooled) {
    List<Path> named = indices.stream().filter(file -> !JagsMonitors.isPooledIndex(file)).toList();
    if (named.isEmpty() && chains.isEmpty()) {
      throw new InputException(
          (indices.isEmpty() ? withPooled : indices).get(0)
              + " belongs to monitors that JAGS pools over the chains, so it has no chains to"
              + " compare. Name the chains' own index, such as CODAindex.txt.");
    }
    List<Path> found = named.isEmpty() ? beside(chains.get(0), CHAIN_NAME, INDEX_NAME) : named;
    if (found.size() != 1) {
      throw new InputException(
          "CODA chains need one index file, and there are %d. Name it, such as CODAindex.txt, with its chains."
              .formatted(found.size()));
    }
    return found.get(0);
  }

  private static boolean isPooled(Path chain) {
    return JagsMonitors.pooledIndexOf(chain).isPresent();
  }

  /** Without its index, a chain 0 may be a true chain, and to drop one could feign convergence. */
  private static void reportPooled(
      List<Path> indices, List<Path> files, Consumer<String> warnings) {
    Stream.concat(
            indices.stream().filter(JagsMonitors::isPooledIndex),
            files.stream().flatMap(file -> JagsMonitors.pooledIndexOf(file).stream()))
        .map(index -> index.toAbsolutePath().normalize())
        .distinct()
        .forEach(
            index ->
                warnings.accept(
                    "%s and its chain 0 are left out: they hold %s, which JAGS pools over the chains."
                        .formatted(
                            index,
                            Spelling.list(entries(index).stream().map(Entry::name).toList()))));
    files.stream()
        .filter(file -> JagsMonitors.isChainZero(file) && !isPooled(file))
        .forEach(
            file ->
                warnings.accept(
                    file
                        + " has no index 0 beside it, so it counts as a chain. If it holds a"
                        + " monitor that JAGS pools over the chains, such as pD, name the other"
                        + " chains only."));
  }

  private static List<Entry> entries(Path index) {
    return lines(index).stream().map(line -> entry(index, line)).toList();
  }

  private static List<String> lines(Path file) {
    return TextFiles.read(file).lines().filter(line -> !line.isBlank()).toList();
  }

  private static Entry entry(Path index, String line) {
    Matcher parts = INDEX_LINE.matcher(line);
    if (parts.matches()) {
      int first = Integer.parseInt(parts.group(2));
      int last = Integer.parseInt(parts.group(3));
      if (first >= 1 && first <= last) {
        return new Entry(parts.group(1).replace("\"", ""), first, last);
      }
    }
    throw new InputException(
        "%s: \"%s\" is not a name with its first and last line. Give the file as the sampler wrote it."
            .formatted(index, line));
  }

  /** Iterations that start again within a range betray the index of another run. */
  private static double[] values(Path file, List<String> lines, Entry entry) {
    double[] values = new double[entry.last() - entry.first() + 1];
    double previous = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      int row = entry.first() + i;
      String line = lines.get(row - 1);
      Supplier<InputException> refusal =
          () ->
              new InputException(
                  "%s, row %d: \"%s\" is not an iteration and a value. Give the file as the sampler wrote it."
                      .formatted(file, row, line));
      Matcher parts = CHAIN_LINE.matcher(line);
      if (!parts.matches()) {
        throw refusal.get();
      }
      double iteration = Double.parseDouble(parts.group(1));
      if (iteration <= previous) {
        throw new InputException(
            "%s, row %d: the iterations start again within the lines that the index gives to %s. %s"
                .formatted(file, row, entry.name(), ONE_RUN));
      }
      previous = iteration;
      values[i] = ChainSet.number(parts.group(2), refusal);
    }
    return values;
  }

  /** The files of the other kind that share this one's stem. */
  private static List<Path> beside(Path file, Pattern own, Pattern wanted) {
    Optional<String> stem = stem(file, own);
    try (Stream<Path> siblings = Files.list(file.toAbsolutePath().resolveSibling(""))) {
      return siblings
          .filter(sibling -> stem.isPresent() && stem.equals(stem(sibling, wanted)))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new InputException(
          "The folder of " + file + " cannot be listed. Name the index and every chain.", e);
    }
  }

  private static Optional<String> stem(Path file, Pattern kind) {
    return Optional.of(kind.matcher(String.valueOf(file.getFileName())))
        .filter(Matcher::matches)
        .map(name -> name.group(1));
  }
}
