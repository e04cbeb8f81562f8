package dev.canvass.peers;

import dev.canvass.input.InputException;
import dev.canvass.table.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The files of JAGS and BUGS. The index gives each quantity's first and last line, and each chain's
 * file has an iteration and a value on every line.
 */
final class Coda {
  static final Pattern INDEX_LINE =
      Pattern.compile("\\s*+(\\S.{0,999}?)\\s++(\\d{1,9})\\s++(\\d{1,9})\\s*+");
  static final Pattern CHAIN_LINE = Pattern.compile("\\s*+\\d++\\s++(\\S++)\\s*+");

  /** CODAindex.txt and CODAchain1.txt, codaIndex.txt and coda1.txt, or fit.ind and fit1.out. */
  private static final Pattern INDEX_NAME = Pattern.compile("(?i)(.*?)(?:index\\.txt|\\.ind)");

  private static final Pattern CHAIN_NAME =
      Pattern.compile("(?i)(.*?)(?:(?:chain)?\\d+\\.txt|\\d*\\.out)");

  private Coda() {}

  /** Either list may be empty, and is then looked for beside the other. */
  static void read(List<Path> indices, List<Path> files, ChainSet chains) {
    List<Path> index = indices.isEmpty() ? beside(files.get(0), CHAIN_NAME, INDEX_NAME) : indices;
    if (index.size() != 1) {
      throw new InputException(
          "CODA chains need one index file, and there are %d. Name it, such as CODAindex.txt, with its chains."
              .formatted(index.size()));
    }
    List<Path> found = files.isEmpty() ? beside(index.get(0), INDEX_NAME, CHAIN_NAME) : files;
    if (found.isEmpty()) {
      throw new InputException(
          index.get(0) + " is a CODA index. Name its chains too, such as CODAchain1.txt.");
    }
    List<String> entries =
        TextFiles.read(index.get(0)).lines().filter(line -> !line.isBlank()).toList();
    for (Path file : found) {
      List<String> lines = TextFiles.read(file).lines().filter(line -> !line.isBlank()).toList();
      Map<String, double[]> draws = new LinkedHashMap<>();
      for (String entry : entries) {
        Matcher parts = INDEX_LINE.matcher(entry);
        if (!parts.matches()
            || Integer.parseInt(parts.group(2)) < 1
            || Integer.parseInt(parts.group(3)) > lines.size()) {
          throw new InputException(
              "%s: \"%s\" is not a name with a range of the %d lines of %s. Give the index and the chains of one run."
                  .formatted(index.get(0), entry, lines.size(), file));
        }
        draws.put(
            parts.group(1).replace("\"", ""),
            IntStream.rangeClosed(
                    Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)))
                .mapToDouble(row -> value(file, row, lines.get(row - 1)))
                .toArray());
      }
      chains.add(file.toString(), draws);
    }
  }

  private static double value(Path file, int row, String line) {
    Supplier<InputException> refusal =
        () ->
            new InputException(
                "%s, row %d: \"%s\" is not an iteration and a value. Give the file as the sampler wrote it."
                    .formatted(file, row, line));
    Matcher parts = CHAIN_LINE.matcher(line);
    if (!parts.matches()) {
      throw refusal.get();
    }
    return ChainSet.number(parts.group(1), refusal);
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
