package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The files of one table that Spark, Arrow, polars or DuckDB has saved as a folder. A subfolder
 * such as year=2020 is a partition, and gives its rows that value in that column.
 *
 * @param names the parts' paths from the root, in the order of their rows
 */
public record ParquetParts(Path root, List<Path> names) {
  private static final Pattern PARTITION = Pattern.compile("([^=.][^=]*)=(.*)");
  private static final Set<String> NULLS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");
  private static final Pattern MIDNIGHT =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) 00:00:00(\\.0+)?Z?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int MOST_LEVELS = 20;

  /** What Delta Lake, Hudi and Iceberg keep beside their files, to tell which of them count. */
  private static final Pattern LOG = Pattern.compile("_delta_log|\\.hoodie|.*\\.metadata\\.json");

  /** The table in a folder, or the table of which a file is one part among several. */
  public static Optional<ParquetParts> of(Path path) {
    try {
      return Files.isDirectory(path) ? inFolder(path) : around(path);
    } catch (IOException e) {
      throw FileBytes.unreadable(path, e);
    }
  }

  /** The parts' paths from the working folder. */
  public List<Path> files() {
    return names.stream().map(root::resolve).toList();
  }

  /** The value of each partition's column in a part's rows; empty for a null. */
  static Map<String, String> partitions(Path name) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int level = 0; level < name.getNameCount() - 1; level++) {
      Matcher folder = PARTITION.matcher(name.getName(level).toString());
      if (folder.matches()) {
        values.put(unescaped(folder.group(1)), value(folder.group(2)));
      }
    }
    return values;
  }

  /** Truth values and dates are spelt as {@link ParquetCells} spells those within a file. */
  private static String value(String written) {
    String text = NULLS.contains(written) ? "" : unescaped(written);
    Matcher date = MIDNIGHT.matcher(text);
    return switch (text) {
      case "true" -> "TRUE";
      case "false" -> "FALSE";
      default -> date.matches() ? date.group(1) : text;
    };
  }

  /** A plus sign stands for itself, as does a percent sign that starts no escape. */
  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  private static Optional<ParquetParts> inFolder(Path root) throws IOException {
    List<Path> names = list(root, name -> true);
    for (Path name : names) {
      if (!layout(name).equals(layout(names.get(0)))) {
        throw new InputException(
            "%s holds Parquet files that are not partitioned alike, %s and %s, so they may not be one table. Keep only the table's parts in the folder."
                .formatted(root, names.get(0), name));
      }
    }
    return names.isEmpty() ? Optional.empty() : Optional.of(new ParquetParts(root, names));
  }

  /** Only the files that the same writer would have named belong with a part. */
  private static Optional<ParquetParts> around(Path file) throws IOException {
    if (!fileName(file).endsWith(".parquet") || !Files.isRegularFile(file)) {
      return Optional.empty();
    }
    Path whole = file.toAbsolutePath().normalize();
    Path root = Objects.requireNonNull(whole.getParent());
    boolean partitioned = isPartition(root);
    Optional<Pattern> kin = PartNames.kinOf(whole, partitioned);
    if (kin.isEmpty() || !hasParquetContent(file)) {
      return Optional.empty();
    }
    while (isPartition(root)) {
      root = Objects.requireNonNull(root.getParent());
    }
    List<String> layout = layout(root.relativize(whole));
    List<Path> names =
        list(
            root,
            name ->
                name.getNameCount() > layout.size()
                    ? kin.get().matcher(fileName(name)).matches() && layout(name).equals(layout)
                    : isPartition(name));
    return names.size() > 1 ? Optional.of(new ParquetParts(root, names)) : Optional.empty();
  }

  /** The parts under a folder, in which part-10 comes after part-9. */
  private static List<Path> list(Path root, Predicate<Path> wanted) throws IOException {
    List<Path> names = new ArrayList<>();
    collect(root, Path.of(""), wanted, names);
    Map<Path, String> padded =
        names.stream().collect(Collectors.toMap(name -> name, ParquetParts::zeroPadded));
    names.sort(Comparator.<Path, String>comparing(padded::get).thenComparing(Path::toString));
    return names;
  }

  private static void collect(Path root, Path below, Predicate<Path> wanted, List<Path> names)
      throws IOException {
    for (Path entry : entries(root.resolve(below))) {
      Path name = below.resolve(entry.getFileName());
      refuseUnsettled(root, entry);
      // Files such as _SUCCESS, _metadata and .part-0.crc hold no rows.
      boolean hidden = fileName(entry).matches("[._].*") && !isPartition(entry);
      if (hidden || !wanted.test(name)) {
        continue;
      }
      if (!Files.isDirectory(entry)) {
        if (isPart(entry)) {
          names.add(name);
        }
      } else if (name.getNameCount() <= MOST_LEVELS) {
        collect(root, name, wanted, names);
      } else {
        throw new InputException(
            "%s has over %d levels of folders, or a link that leads back into it. Name the table's own folder."
                .formatted(root, MOST_LEVELS));
      }
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  private static void refuseUnsettled(Path root, Path entry) {
    if (LOG.matcher(fileName(entry)).matches()) {
      throw new InputException(
          "%s is a Delta Lake, Hudi or Iceberg table, whose files may hold rows that were since changed or deleted. Export it as plain Parquet."
              .formatted(root));
    }
    if (entry.endsWith("_temporary")) {
      throw new InputException(
          "%s shows that Spark has not finished writing the table, so parts may be absent. Wait for it, or write the table again."
              .formatted(entry));
    }
  }

  /** A damaged part is known by its name, and is refused when it is read. */
  private static boolean isPart(Path file) throws IOException {
    return fileName(file).endsWith(".parquet") || hasParquetContent(file);
  }

  private static boolean hasParquetContent(Path file) throws IOException {
    return Files.isRegularFile(file) && ParquetFile.isParquet(new FileBytes(file).start());
  }

  /** The column of each folder above a part; empty for a folder that names none. */
  private static List<String> layout(Path name) {
    return IntStream.range(0, name.getNameCount() - 1)
        .mapToObj(level -> PARTITION.matcher(name.getName(level).toString()))
        .map(folder -> folder.matches() ? folder.group(1) : "")
        .toList();
  }

  private static boolean isPartition(Path folder) {
    return PARTITION.matcher(fileName(folder)).matches();
  }

  private static String zeroPadded(Path name) {
    return DIGITS
        .matcher(name.toString().replace(name.getFileSystem().getSeparator(), "\0"))
        .replaceAll(digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + "$0");
  }

  private static String fileName(Path path) {
    return String.valueOf(path.getFileName());
  }
}
