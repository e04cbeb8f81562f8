package dev.canvass.store;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.family.DiscreteFamily;
import dev.canvass.model.term.Structure;
import dev.canvass.netcdf.NetCdfReader;
import dev.canvass.parallel.Heap;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Extent;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.FittedModel;
import dev.canvass.spec.TomlDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads a chains.h5 of this or any earlier format version. */
public final class ChainsReader {
  private ChainsReader() {}

  /** The file in a folder of results, or the path itself if it is no folder. */
  public static Path locate(Path path) {
    if (!Files.isDirectory(path)) {
      return path;
    }
    OutputFolder.settle(path);
    return path.resolve(ResultFiles.CHAINS);
  }

  /** Whether the file opens, and says that Canvass wrote it. */
  public static boolean isCanvass(Path file) {
    try (NetCdfReader reader = new NetCdfReader(file)) {
      return reader.attribute("/", "canvass_format_version").isPresent();
    } catch (RuntimeException | InternalError unreadable) {
      return false;
    }
  }

  /** The parameters and then the estimates by name, each as {@code [chain][draw]}. */
  public static Map<String, double[][]> quantities(Path file) {
    return read(
        file,
        reader -> {
          Layout layout = layout(reader);
          List<String> learnt = labels(reader, "box_cox_response");
          DrawLayout places =
              DrawLayout.ofParameters(
                  layout, learnt.stream().mapToInt(layout.responses()::indexOf).toArray());
          double[][][] values =
              values(
                  file,
                  reader,
                  ChainsWriter.POSTERIOR,
                  StoredArray.parameters(layout, places),
                  places.parameters());
          Map<String, double[][]> quantities = new LinkedHashMap<>();
          addColumns(quantities, places.names(), values);
          if (reader.has("posterior", "estimate")) {
            List<String> names = reader.texts("posterior/quantity");
            StoredArray estimates =
                new StoredArray(
                    "estimate",
                    List.of(new StoredArray.Axis("quantity", names)),
                    IntStream.range(0, names.size()).toArray());
            addColumns(
                quantities,
                names,
                values(file, reader, ChainsWriter.POSTERIOR, List.of(estimates), names.size()));
          }
          return quantities;
        });
  }

  /** The whole fit. Refuses one made with --parameters-only or --no-microdata. */
  public static StoredFit fit(Path file) {
    return read(
        file,
        reader -> {
          if (reader.attribute("/", ChainsWriter.NO_MICRODATA).isPresent()) {
            throw new InputException(
                file
                    + " has neither the sample nor the effects, since it was written with"
                    + " --no-microdata. Give the full fit, or fit again without that.");
          }
          if (!reader.has("canvass", "sample")) {
            throw new InputException(
                file
                    + " has no cluster effects, since it was made with --parameters-only. Fit again"
                    + " without that.");
          }
          boolean weighted = reader.has(ChainsWriter.UNWEIGHTED, "beta");
          Function<String, String> text =
              name -> (String) reader.attribute("/", name).orElseThrow();
          int terms = layout(reader).terms().size();
          int[] shape = reader.shape("posterior/beta");
          FittedModel model =
              new TomlDefinition(
                      number(reader, "/", "canvass_format_version").intValue(),
                      reader.texts("canvass/definition").get(0),
                      reader.has("canvass", "extent")
                          ? StoredExtent.parse(reader.texts("canvass/extent").get(0))
                          : Extent.NONE,
                      weighted,
                      IntStream.range(0, terms)
                          .mapToObj(
                              term ->
                                  text.apply(StoredArray.numbered("cluster_prior", terms, term)))
                          .toList(),
                      text.apply("unit_prior"),
                      text.apply("scheme").equals("centred"),
                      shape[0],
                      number(reader, "/", "warmup").intValue(),
                      shape[1],
                      number(reader, "/", "thin").intValue(),
                      number(reader, "/", "seed").longValue())
                  .upgrade(
                      SampleCopy.table(
                          "the sample in " + file, reader.texts("canvass/sample").get(0)));
          Posterior posterior = posterior(file, reader, ChainsWriter.POSTERIOR, model.sample());
          return new StoredFit(
              file,
              model,
              weighted
                  ? posterior(file, reader, ChainsWriter.UNWEIGHTED, model.sample())
                  : posterior,
              posterior);
        });
  }

  private static Posterior posterior(
      Path file, NetCdfReader reader, String group, SampleTable sample) {
    DrawLayout places = new DrawLayout(sample.sample());
    List<StoredArray> arrays =
        new ArrayList<>(StoredArray.parameters(sample.sample().layout(), places));
    arrays.addAll(StoredArray.extras(sample, places));
    int width = places.parameters() + places.extras();
    double[][][] values = values(file, reader, group, arrays, width);
    Posterior posterior =
        new Posterior(
            sample.sample(),
            places,
            (chain, draw, place) -> values[chain][draw][place],
            values.length,
            values[0].length,
            number(reader, "/", "thin").intValue(),
            number(reader, group, "sampling_time").doubleValue());
    if (ChainsWriter.checksum(posterior.values(), values.length, values[0].length, width)
        != number(reader, group, "checksum").longValue()) {
      throw damaged(
          file,
          "its draws do not match their checksum, as when a copy has rounded or dropped some");
    }
    return posterior;
  }

  private static <T> T read(Path file, Function<NetCdfReader, T> content) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + " does not exist. Give the folder that canvass fit wrote.");
    }
    try (NetCdfReader reader = new NetCdfReader(file)) {
      if (reader.isTruncated()) {
        throw damaged(file, "it is truncated");
      }
      if (!(reader.attribute("/", "canvass_format_version").orElse("") instanceof Number version)) {
        throw new InputException(
            file
                + " is an HDF5 file, but Canvass did not write it. Give a chains.h5 from canvass"
                + " fit, or a copy with all its groups and attributes.");
      }
      if (version.longValue() > ChainsWriter.FORMAT_VERSION) {
        throw new InputException(
            "%s has format version %s, from a newer Canvass. This one reads up to version %d: upgrade it."
                .formatted(file, version, ChainsWriter.FORMAT_VERSION));
      }
      return content.apply(reader);
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | InternalError e) {
      throw new InputException(
          "%s is not a whole chains file: it is truncated, damaged or of another kind. Copy it again, or fit again."
              .formatted(file),
          e);
    }
  }

  private static InputException damaged(Path file, String how) {
    return new InputException(
        "%s is damaged: %s. Copy it again, or fit again.".formatted(file, how));
  }

  private static Number number(NetCdfReader reader, String group, String name) {
    return (Number) reader.attribute(group, name).orElseThrow();
  }

  private static Layout layout(NetCdfReader reader) {
    boolean first = number(reader, "/", "canvass_format_version").intValue() == 1;
    List<String> names = first ? List.of("cluster") : reader.texts("canvass/grouping");
    List<String> families =
        reader.has("canvass", "family") ? reader.texts("canvass/family") : List.of();
    Map<Integer, DiscreteFamily> discrete = new HashMap<>();
    IntStream.range(0, families.size())
        .forEach(
            response ->
                DiscreteFamily.named(families.get(response))
                    .ifPresent(family -> discrete.put(response, family)));
    boolean early = number(reader, "/", "canvass_format_version").intValue() < 5;
    List<String> structures =
        early
            ? Collections.nCopies(names.size(), Structure.Kind.INDEPENDENT.label)
            : List.of(reader.texts("canvass/structure").get(0).split(",", -1));
    return new Layout(
        reader.texts("posterior/response"),
        discrete,
        !early && flag(reader, "area_level"),
        reader.texts(first ? "posterior/occasion" : "canvass/occasion"),
        reader.texts("posterior/term"),
        IntStream.range(0, names.size())
            .mapToObj(
                term ->
                    new Layout.Term(
                        names.get(term),
                        reader.texts(
                            StoredArray.numbered("canvass/random_term", names.size(), term)),
                        Structure.Kind.named(structures.get(term))))
            .toList(),
        !first && flag(reader, "offset"),
        flag(reader, "panel"),
        first || flag(reader, "per_occasion"),
        new Layout.SpreadLabels(
            labels(reader, "spread_term"), String.join("", labels(reader, "spread_grouping"))));
  }

  /** Those of a dimension that only some models have. */
  private static List<String> labels(NetCdfReader reader, String dimension) {
    return reader.has("posterior", dimension) ? reader.texts("posterior/" + dimension) : List.of();
  }

  private static boolean flag(NetCdfReader reader, String name) {
    return number(reader, "canvass", name).intValue() == 1;
  }

  /** {@code [chain][draw][place]}. */
  private static double[][][] values(
      Path file, NetCdfReader reader, String group, List<StoredArray> arrays, int width) {
    int[] shape = reader.shape(arrays.get(0).path(group));
    Heap.require(
        16.0 * shape[0] * shape[1] * width,
        "Reading %d chains of %d draws".formatted(shape[0], shape[1]),
        "Fit again with fewer draws");
    double[][][] values = new double[shape[0]][shape[1]][width];
    for (StoredArray array : arrays) {
      int[] expected =
          IntStream.concat(
                  IntStream.of(shape[0], shape[1]),
                  array.axes().stream().mapToInt(axis -> axis.labels().size()))
              .toArray();
      if (!Arrays.equals(reader.shape(array.path(group)), expected)) {
        throw damaged(file, array.path(group) + " has lost or reordered part of its dimensions");
      }
      reader.numbers(
          array.path(group),
          (chain, draw, i, value) -> values[chain][draw][array.places()[i]] = value);
    }
    return values;
  }

  private static void addColumns(
      Map<String, double[][]> quantities, List<String> names, double[][][] values) {
    for (int i = 0; i < names.size(); i++) {
      int place = i;
      quantities.put(
          names.get(place),
          Arrays.stream(values)
              .map(chain -> Arrays.stream(chain).mapToDouble(draw -> draw[place]).toArray())
              .toArray(double[][]::new));
    }
  }
}
