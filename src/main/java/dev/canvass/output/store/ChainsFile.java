package dev.canvass.output.store;

import dev.canvass.data.netcdf.NetCdfReader;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.runtime.parallel.Heap;
import dev.canvass.spec.FittedModel;
import dev.canvass.spec.Learnt;
import dev.canvass.spec.SpecificationJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** An open chains.h5, microdata.h5 or export, which looks the same whatever its format version. */
record ChainsFile(Path path, NetCdfReader reader, Description description) {
  /**
   * What a file says of its content.
   *
   * @param model gives the fitted model from the stored sample
   */
  record Description(Catalogue catalogue, Function<Table, FittedModel> model) {}

  /** Keeps a file open while a function reads it, and refuses a file that is damaged. */
  static <T> T read(Path file, Function<ChainsFile, T> content) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + " does not exist. Give the folder that canvass fit wrote.");
    }
    if (!Files.isReadable(file)) {
      throw new InputException(
          file + " cannot be read by this user. Ask its owner for access, or for a copy.");
    }
    try (NetCdfReader reader = new NetCdfReader(file)) {
      if (reader.isTruncated()) {
        throw damaged(file, "it is truncated");
      }
      return content.apply(new ChainsFile(file, reader, describe(file, reader)));
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | InternalError e) {
      throw new InputException(
          "%s is not a whole chains file: it is truncated, damaged or of another kind. Copy it again, or fit again."
              .formatted(file),
          e);
    }
  }

  /** Whether a file opens as HDF5, and its root has this attribute. */
  static boolean isMarked(Path file, String attribute) {
    try (NetCdfReader reader = new NetCdfReader(file)) {
      return reader.attribute("/", attribute).isPresent();
    } catch (RuntimeException | InternalError unreadable) {
      return false;
    }
  }

  private static Description describe(Path file, NetCdfReader reader) {
    if (!(reader.attribute("/", ChainsFormat.VERSION_ATTRIBUTE).orElse("")
        instanceof Number version)) {
      throw new InputException(
          file
              + " is an HDF5 file, but Canvass did not write it. Give a chains.h5 from canvass"
              + " fit, or a copy with all its groups and attributes.");
    }
    if (version.longValue() > ChainsFormat.VERSION) {
      throw new InputException(
          "%s has format version %s, from a newer Canvass. This one reads up to version %d: upgrade it."
              .formatted(file, version, ChainsFormat.VERSION));
    }
    return version.longValue() < EarlierFormats.FIRST_WITH_SPECIFICATION
        ? EarlierFormats.upgrade(reader, version.intValue())
        : new Description(
            Catalogue.read(reader),
            rows ->
                FittedModel.of(
                    SpecificationJson.read(
                        EarlierFormats.withLaterSettings(
                            reader.text("canvass/specification"), version.intValue())),
                    Learnt.fromJson(reader.text("canvass/learnt")),
                    rows));
  }

  static InputException damaged(Path file, String how) {
    return new InputException(
        "%s is damaged: %s. Copy it again, or fit again.".formatted(file, how));
  }

  boolean hasMicrodata() {
    return reader.has(ChainsFormat.MODEL, "sample");
  }

  /** The model and the sample of a file that {@link #hasMicrodata}. */
  FittedModel model() {
    return description
        .model()
        .apply(SampleCopy.table("the sample in " + path, reader.text("canvass/sample")));
  }

  /** Empty for a file that is not one of a pair. */
  Optional<Object> pairMark() {
    return reader.attribute("/", ChainsFormat.PAIR_MARK);
  }

  Number number(String group, String attribute) {
    return (Number) reader.attribute(group, attribute).orElseThrow();
  }

  /** Room for so many values of each draw in a group, as {@code [chain][draw][place]}. */
  double[][][] newDraws(String group, int width) {
    return newDraws(group, description.catalogue().parameters().get(0).array(), width);
  }

  /** The same for as many chains and draws as one of the group's arrays has. */
  double[][][] newDraws(String group, String array, int width) {
    int[] shape = reader.shape(group + "/" + array);
    Heap.require(
        16.0 * shape[0] * shape[1] * width,
        "Reading %d chains of %d draws".formatted(shape[0], shape[1]),
        "Fit again with fewer draws");
    return new double[shape[0]][shape[1]][width];
  }

  /** Puts each element of an array at its place in the draws, if it has one. */
  void readArray(String array, List<Integer> shape, int[] places, double[][][] draws) {
    List<Integer> expected = new ArrayList<>(List.of(draws.length, draws[0].length));
    expected.addAll(shape);
    if (!Arrays.stream(reader.shape(array)).boxed().toList().equals(expected)) {
      throw damaged(path, array + " has lost, dropped or reordered part of its dimensions");
    }
    reader.numbers(
        array,
        (chain, draw, element, value) -> {
          if (places[element] != DrawArray.NOWHERE) {
            draws[chain][draw][places[element]] = value;
          }
        });
  }
}
