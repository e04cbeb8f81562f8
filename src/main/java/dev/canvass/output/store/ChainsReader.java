package dev.canvass.output.store;

import static dev.canvass.output.store.ChainsFormat.ESTIMATE;
import static dev.canvass.output.store.ChainsFormat.POSTERIOR;
import static dev.canvass.output.store.ChainsFormat.UNWEIGHTED;

import dev.canvass.data.netcdf.NetCdfReader;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.sampler.Components;
import dev.canvass.spec.CalibrationJson;
import dev.canvass.spec.FittedModel;
import dev.canvass.spec.RunSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a fit from its chains.h5 and its microdata.h5, or from one file that holds both parts. */
public final class ChainsReader {
  private final ChainsFile chains;
  private final ChainsFile microdata;

  private ChainsReader(ChainsFile chains, ChainsFile microdata) {
    this.chains = chains;
    this.microdata = microdata;
  }

  /** The chains.h5 in a folder of results, or the path itself if it is no folder. */
  public static Path locate(Path path) {
    if (!Files.isDirectory(path)) {
      return path;
    }
    OutputFolder.settle(path);
    return path.resolve(ResultFiles.CHAINS);
  }

  /** Whether the file opens, and says that Canvass wrote it. */
  public static boolean isCanvass(Path file) {
    return ChainsFile.isMarked(file, ChainsFormat.VERSION_ATTRIBUTE);
  }

  /** The parameters and then the estimates in this file alone, each as {@code [chain][draw]}. */
  public static Map<String, double[][]> quantities(Path file) {
    return readChains(
        file,
        chains -> {
          Map<String, double[][]> quantities = new LinkedHashMap<>();
          addColumns(quantities, parameters(chains));
          estimates(chains).ifPresent(estimates -> addColumns(quantities, estimates));
          return quantities;
        });
  }

  /** The whole fit. Refuses one whose microdata are missing. */
  public static StoredFit fit(Path file) {
    return readWhole(file, ChainsReader::storedFit);
  }

  /** All that is stored of a fit, with the draws of its estimates. */
  static ChainsContent content(Path file) {
    return readWhole(file, ChainsReader::wholeContent);
  }

  /** Some quantities' names, and their values as {@code [chain][draw][quantity]}. */
  private record NamedDraws(List<String> names, double[][][] values) {
    double get(int chain, int draw, int quantity) {
      return values[chain][draw][quantity];
    }
  }

  private static <T> T readChains(Path file, Function<ChainsFile, T> content) {
    return ChainsFile.read(
        file,
        chains -> {
          if (chains.hasMicrodata() && chains.pairMark().isPresent()) {
            throw new InputException(
                file + " holds only a fit's microdata. Give its chains.h5, or the folder of both.");
          }
          return content.apply(chains);
        });
  }

  private static <T> T readWhole(Path file, Function<ChainsReader, T> content) {
    return readChains(
        file,
        chains ->
            chains.hasMicrodata()
                ? content.apply(new ChainsReader(chains, chains))
                : ChainsFile.read(
                    microdataOf(chains), microdata -> content.apply(paired(chains, microdata))));
  }

  private static Path microdataOf(ChainsFile chains) {
    if (chains.reader().attribute("/", ChainsFormat.NO_MICRODATA).isPresent()) {
      throw new InputException(
          chains.path()
              + " has no microdata.h5, with the sample and the effects, since it was written with"
              + " --no-microdata. Give the full fit, or fit again without that.");
    }
    if (chains.pairMark().isEmpty()) {
      throw new InputException(
          chains.path()
              + " has no microdata.h5 and no cluster effects, since it was made with"
              + " --parameters-only. Fit again without that.");
    }
    Path file = chains.path().resolveSibling(ResultFiles.MICRODATA);
    if (!Files.exists(file)) {
      throw new InputException(
          "%s is missing, and this command needs the sample that is in it. Put the fit's microdata.h5 beside %s, or fit again."
              .formatted(file, chains.path()));
    }
    return file;
  }

  private static ChainsReader paired(ChainsFile chains, ChainsFile microdata) {
    if (!microdata.hasMicrodata() || !microdata.pairMark().equals(chains.pairMark())) {
      throw new InputException(
          "%s does not belong to %s. Put the two files of one run side by side, or fit again."
              .formatted(microdata.path(), chains.path()));
    }
    return new ChainsReader(chains, microdata);
  }

  private StoredFit storedFit() {
    FittedModel model = microdata.model();
    Posterior posterior = posterior(POSTERIOR, model.sample());
    return new StoredFit(
        chains.path(),
        model,
        isWeighted() ? posterior(UNWEIGHTED, model.sample()) : posterior,
        posterior,
        microdata.reader().has(ChainsFormat.MODEL, ChainsFormat.CALIBRATION)
            ? CalibrationJson.read(
                microdata.reader().text(ChainsFormat.MODEL + "/" + ChainsFormat.CALIBRATION))
            : null);
  }

  private boolean isWeighted() {
    return chains.reader().groups().contains(UNWEIGHTED);
  }

  private ChainsContent wholeContent() {
    StoredFit fit = storedFit();
    Map<String, String> checksums = new HashMap<>();
    for (String input : List.of("sample", "population")) {
      microdata
          .reader()
          .attribute("/", input + ChainsFormat.SHA_256)
          .ifPresent(checksum -> checksums.put(input, (String) checksum));
    }
    return new ChainsContent(
        fit.model()
            .specification()
            .with(RunSettings::modelFile, chains.reader().text("canvass/model_file")),
        checksums,
        fit.sample(),
        fit.ofPopulation(),
        isWeighted() ? fit.posterior() : null,
        fit.calibration(),
        estimates(holderOf(POSTERIOR, ESTIMATE))
            .map(estimates -> DrawArray.ofEstimates(estimates.names(), estimates::get))
            .orElse(null));
  }

  /** The microdata have every array that the chains lack in whole or in part. */
  private ChainsFile holderOf(String group, String array) {
    return microdata.reader().has(group, array) ? microdata : chains;
  }

  private Posterior posterior(String group, SampleTable sample) {
    DrawLayout places = Components.drawLayout(sample.sample());
    List<StoredArray> arrays = new ArrayList<>(StoredArray.parameters(places));
    arrays.addAll(StoredArray.extras(places));
    Catalogue catalogue = microdata.description().catalogue();
    Set<String> needed = arrays.stream().map(StoredArray::name).collect(Collectors.toSet());
    if (!needed.equals(catalogue.shapes().keySet())) {
      throw ChainsFile.damaged(microdata.path(), "its arrays are not those of its model");
    }
    double[][][] values = chains.newDraws(group, places.parameters() + places.extras());
    for (StoredArray array : arrays) {
      holderOf(group, array.name())
          .readArray(array.path(group), Catalogue.shapeOf(array), array.places(), values);
    }
    Posterior posterior =
        new Posterior(
            sample.sample(),
            places,
            (chain, draw, place) -> values[chain][draw][place],
            values.length,
            values[0].length,
            chains.number("/", "thin").intValue(),
            chains.number(group, "sampling_time").doubleValue());
    long checksum =
        ChainsFormat.checksum(
            posterior.values(), values.length, values[0].length, catalogue.checkedPlaces(arrays));
    if (checksum != microdata.number(group, "checksum").longValue()) {
      throw ChainsFile.damaged(
          chains.path(),
          "its draws%s do not match their checksum, as when a copy has rounded or dropped some"
              .formatted(chains.equals(microdata) ? "" : " or those of " + microdata.path()));
    }
    return posterior;
  }

  private static NamedDraws parameters(ChainsFile file) {
    Catalogue catalogue = file.description().catalogue();
    List<Catalogue.ParameterEntry> parameters = catalogue.parameters();
    double[][][] values = file.newDraws(POSTERIOR, parameters.size());
    catalogue
        .shapes()
        .forEach(
            (array, shape) -> {
              int[] places = catalogue.parameterOfElement(array);
              if (Arrays.stream(places).anyMatch(place -> place != DrawArray.NOWHERE)) {
                file.readArray(POSTERIOR + "/" + array, shape, places, values);
              }
            });
    return new NamedDraws(parameters.stream().map(Catalogue.ParameterEntry::name).toList(), values);
  }

  private static Optional<NamedDraws> estimates(ChainsFile file) {
    NetCdfReader reader = file.reader();
    if (!reader.has(POSTERIOR, ESTIMATE)) {
      return Optional.empty();
    }
    List<String> names = reader.texts(POSTERIOR + "/" + ChainsFormat.QUANTITY);
    double[][][] values = file.newDraws(POSTERIOR, ESTIMATE, names.size());
    file.readArray(
        POSTERIOR + "/" + ESTIMATE,
        List.of(names.size()),
        IntStream.range(0, names.size()).toArray(),
        values);
    return Optional.of(new NamedDraws(names, values));
  }

  private static void addColumns(Map<String, double[][]> quantities, NamedDraws draws) {
    for (int i = 0; i < draws.names().size(); i++) {
      int place = i;
      quantities.put(
          draws.names().get(place),
          Arrays.stream(draws.values())
              .map(chain -> Arrays.stream(chain).mapToDouble(draw -> draw[place]).toArray())
              .toArray(double[][]::new));
    }
  }
}
