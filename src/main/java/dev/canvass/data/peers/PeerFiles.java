package dev.canvass.data.peers;

import dev.canvass.data.table.Table;
import dev.canvass.data.table.TextFiles;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Tells the kinds of chain file apart by how they start. */
public final class PeerFiles {
  private static final int START_BYTES = 1 << 16;

  private PeerFiles() {}

  /** Refuses netCDF's older formats, which are no HDF5. */
  public static boolean isHdf5(Path file) {
    String start = start(file);
    if (Stream.of("CDF\1", "CDF\2", "CDF\5").anyMatch(start::startsWith)) {
      throw new InputException(
          file
              + " is a netCDF-3 file, which cannot hold the groups of InferenceData. Save it with"
              + " engine=\"h5netcdf\" or \"netcdf4\".");
    }
    return start.startsWith("\211HDF")
        || Stream.of(".h5", ".nc").anyMatch(String.valueOf(file.getFileName())::endsWith);
  }

  /** Adds the chains of R posterior's CSV files, Stan's CSV files or a set of CODA files. */
  public static void read(
      List<Path> files, Function<Path, Table> tables, ChainSet chains, Consumer<String> warnings) {
    List<Path> codaIndices = new ArrayList<>();
    List<Path> codaChains = new ArrayList<>();
    List<Path> jagsTables = new ArrayList<>();
    for (Path file : files) {
      String first =
          start(file)
              .replaceFirst("^\357\273\277", "")
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElse("");
      // R writes Stan's draws with lp__ first and .chain last.
      if (first.startsWith("#") || (first.startsWith("lp__,") && !hasChainColumn(file))) {
        StanCsv.read(file, chains, warnings);
      } else if (Coda.CHAIN_LINE.matcher(first).matches()) {
        codaChains.add(file);
      } else if (Coda.INDEX_LINE.matcher(first).matches()) {
        codaIndices.add(file);
      } else if (JagsMonitors.isTable(file, first)) {
        jagsTables.add(file);
      } else {
        PosteriorCsv.read(tables.apply(file), chains, warnings);
      }
    }
    if (!codaIndices.isEmpty() || !codaChains.isEmpty()) {
      Coda.read(codaIndices, codaChains, chains, warnings);
    } else if (!jagsTables.isEmpty()) {
      throw new InputException(
          jagsTables.get(0)
              + " holds JAGS's summaries over the iterations, and no draws. Name the index, such as"
              + " CODAindex.txt.");
    }
    jagsTables.forEach(
        table ->
            warnings.accept(
                table
                    + " is left out: it holds JAGS's summaries over the iterations, and no"
                    + " draws."));
  }

  private static boolean hasChainColumn(Path file) {
    return TextFiles.read(file)
        .lines()
        .filter(line -> !line.isBlank())
        .limit(1)
        .anyMatch(header -> header.contains(".chain"));
  }

  private static String start(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(
          file
              + (Files.exists(file)
                  ? " cannot be read. Check that it is a file that you may read."
                  : " does not exist. Check the path."),
          e);
    }
  }
}
