package dev.canvass.output.store;

import dev.canvass.check.prediction.UnitDraws;
import dev.canvass.data.netcdf.Dimension;
import dev.canvass.data.netcdf.NetCdfWriter;
import dev.canvass.data.netcdf.NetCdfWriter.Group;
import dev.canvass.data.netcdf.NumberType;
import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.CalibrationJson;
import dev.canvass.spec.Learnt;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.SpecificationJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes chains.h5, microdata.h5 and exports, all in the layout of ArviZ's InferenceData. */
final class ChainsWriter {
  private final ChainsContent content;
  private final List<StoredArray> arrays;

  ChainsWriter(ChainsContent content) {
    this.content = content;
    this.arrays = Stream.concat(content.parameters().stream(), content.extras().stream()).toList();
  }

  /** Writes what may be passed on, with the marks that say where the rest is. */
  void writeChains(Path file, ChainsDivision division, Map<String, Object> marks)
      throws IOException {
    write(
        file,
        (root, model) -> {
          marks.forEach(root::attribute);
          describeRun(root, model);
          catalogue(division.sharedArrays()).write(model);
          content
              .groups()
              .forEach((name, draws) -> posterior(root.group(name), division.shared(draws)));
        });
  }

  void writeMicrodata(Path file, ChainsDivision division) throws IOException {
    write(
        file,
        (root, model) -> {
          root.attribute(ChainsFormat.PAIR_MARK, division.pairMark());
          describeMicrodata(root, model);
          content
              .groups()
              .forEach(
                  (name, draws) -> checkedPosterior(root.group(name), draws, division.rest(draws)));
        });
  }

  /** Writes the whole fit, and the groups that run over its units. */
  void writeExport(Path file, UnitDraws units) throws IOException {
    write(
        file,
        (root, model) -> {
          root.attribute(ChainsFormat.EXPORT, 1);
          describeRun(root, model);
          describeMicrodata(root, model);
          content
              .groups()
              .forEach(
                  (name, draws) -> {
                    List<DrawArray> all =
                        new ArrayList<>(DrawArray.of(arrays, draws, NumberType.DOUBLE));
                    content.estimatesOf(draws).ifPresent(all::add);
                    checkedPosterior(root.group(name), draws, all);
                  });
          UnitGroups.write(root, content.sample(), units, group -> leading(group, units.stride()));
        });
  }

  /** Writes what all three files have. The consumer is given the root and the model's group. */
  private void write(Path file, BiConsumer<Group, Group> rest) throws IOException {
    NetCdfWriter.write(
        file,
        root -> {
          root.attribute(ChainsFormat.VERSION_ATTRIBUTE, ChainsFormat.VERSION);
          root.attribute("canvass_version", Version.NUMBER);
          Group model = root.group(ChainsFormat.MODEL);
          model.text("specification", SpecificationJson.write(content.specification()));
          rest.accept(root, model);
        });
  }

  /** The attributes repeat some of the specification, so that ArviZ and ncdump show them. */
  private void describeRun(Group root, Group model) {
    Specification specification = content.specification();
    SamplerSettings sampler = specification.sampler();
    root.attribute("seed", sampler.seed());
    root.attribute("warmup", sampler.warmup());
    root.attribute("thin", sampler.thin());
    root.attribute("scheme", sampler.centred() ? "centred" : "expanded");
    List<CovariancePrior> priors = specification.model().termPriors();
    for (int term = 0; term < priors.size(); term++) {
      root.attribute(
          ParameterArray.ofTerm("cluster_prior", priors.size(), term), priors.get(term).toString());
    }
    root.attribute("unit_prior", specification.model().unitPrior().toString());
    model.text("model_file", specification.run().modelFile());
    model.labelled("grouping", content.sample().roles().formula().termNames());
  }

  /** The inputs' checksums are microdata, since one would confirm a guess of a single value. */
  private void describeMicrodata(Group root, Group model) {
    content
        .checksums()
        .forEach((input, checksum) -> root.attribute(input + ChainsFormat.SHA_256, checksum));
    model.text("learnt", Learnt.of(content.sample(), content.checksums()).toJson());
    model.text("sample", SampleCopy.text(content.sample()));
    if (content.calibration() != null) {
      model.text(ChainsFormat.CALIBRATION, CalibrationJson.write(content.calibration()));
    }
    catalogue(arrays).write(model);
  }

  private Catalogue catalogue(List<StoredArray> listed) {
    return Catalogue.of(listed, content.posterior().places().names());
  }

  /** The checksum is that of all the draws, wherever they are stored. */
  private void checkedPosterior(Group group, Posterior draws, List<DrawArray> stored) {
    group.attribute(
        "checksum",
        ChainsFormat.checksum(
            draws.values(),
            draws.chains(),
            draws.drawsPerChain(),
            catalogue(arrays).checkedPlaces(arrays)));
    posterior(group, stored);
  }

  private void posterior(Group group, List<DrawArray> stored) {
    group.attribute("inference_library", "canvass");
    group.attribute("sampling_time", content.posterior().seconds());
    List<Dimension> leading = leading(group, 1);
    Map<Axis, Dimension> dimensions = new HashMap<>();
    for (DrawArray each : stored) {
      List<Dimension> shape = new ArrayList<>(leading);
      for (Axis axis : each.array().axes()) {
        // Arrays share an axis only if it has the same labels in each.
        boolean isTaken =
            dimensions.keySet().stream().anyMatch(other -> other.name().equals(axis.name()));
        String name = isTaken ? each.array().name() + "_" + axis.name() : axis.name();
        shape.add(dimensions.computeIfAbsent(axis, added -> group.labelled(name, axis.labels())));
      }
      int[] places = each.array().places();
      group.numbers(
          each.array().name(),
          shape,
          each.type(),
          (chain, draw, slice) -> {
            for (int i = 0; i < slice.length; i++) {
              slice[i] = each.get(chain, draw, places[i]);
            }
          });
    }
  }

  private List<Dimension> leading(Group group, int stride) {
    Posterior posterior = content.posterior();
    return List.of(
        group.numbered("chain", IntStream.range(0, posterior.chains()).toArray()),
        group.numbered(
            "draw",
            IntStream.range(0, posterior.drawsPerChain())
                .filter(draw -> draw % stride == 0)
                .toArray()));
  }
}
