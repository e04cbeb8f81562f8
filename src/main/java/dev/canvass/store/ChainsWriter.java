package dev.canvass.store;

import dev.canvass.assessment.LeaveOneOut;
import dev.canvass.check.Assessment;
import dev.canvass.job.Results;
import dev.canvass.model.Layout;
import dev.canvass.netcdf.Dimension;
import dev.canvass.netcdf.NetCdfWriter;
import dev.canvass.netcdf.NetCdfWriter.Group;
import dev.canvass.netcdf.NumberType;
import dev.canvass.population.Estimates;
import dev.canvass.population.statistic.Target;
import dev.canvass.posterior.DrawLayout;
import dev.canvass.posterior.Posterior;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.Definition;
import dev.canvass.spec.Specification;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes chains.h5, in ArviZ's InferenceData layout. */
final class ChainsWriter {
  /** Raise it when an older release would misread the file, and keep reading every earlier one. */
  static final int FORMAT_VERSION = 8;

  static final String POSTERIOR = "posterior";

  /** The group in which a weighted fit keeps the draws of its chains. */
  static final String UNWEIGHTED = "unweighted_posterior";

  /** The root's attribute that marks a file which was written to be shared. */
  static final String NO_MICRODATA = "no_microdata";

  private final Results results;
  private final Posterior posterior;
  private final Specification specification;
  private final SampleTable sample;
  private final boolean microdata;

  /** Whether it has the sample, the effects and the latent values, which later commands need. */
  private final boolean whole;

  private ChainsWriter(Results results, boolean microdata) {
    this.results = results;
    this.posterior = results.posterior();
    this.specification = results.job().specification();
    this.sample = results.job().sample();
    this.microdata = microdata;
    this.whole = microdata && !specification.sampler().parametersOnly();
  }

  static void write(Path file, Results results, @Nullable Assessment assessment, boolean microdata)
      throws IOException {
    ChainsWriter writer = new ChainsWriter(results, microdata);
    NetCdfWriter.write(
        file,
        root -> {
          writer.describe(root);
          writer.posterior(root.group(POSTERIOR), results.posterior(), results.estimates());
          if (writer.specification.estimates().weightedFit()) {
            writer.posterior(root.group(UNWEIGHTED), results.unweighted(), null);
          }
          writer.model(root.group("canvass"));
          if (assessment != null && microdata) {
            LeaveOneOut leaveOneOut = assessment.leaveOneOut();
            UnitGroups.write(
                root,
                writer.sample,
                leaveOneOut,
                group -> writer.leading(group, leaveOneOut.stride()));
          }
        });
  }

  /** Changes with any bit of the first {@code width} values of any draw. */
  static long checksum(Posterior.Values values, int chains, int draws, int width) {
    long sum = 0;
    for (int chain = 0; chain < chains; chain++) {
      for (int draw = 0; draw < draws; draw++) {
        for (int place = 0; place < width; place++) {
          sum =
              Long.rotateLeft(sum, 5) * 31
                  + Double.doubleToLongBits(values.get(chain, draw, place));
        }
      }
    }
    return sum;
  }

  /**
   * A file has the oldest version that holds its model, so that older releases read what they can.
   */
  private int version() {
    Layout layout = sample.sample().layout();
    if (Definition.hasCodings(sample)
        || (specification.estimates().weightedFit() && specification.sampler().symmetricNoise())) {
      return 8;
    }
    if (Definition.hasLevels(sample)) {
      return 7;
    }
    if (specification.estimates().weightedFit()) {
      return 6;
    }
    if (layout.areaLevel() || layout.isStructured()) {
      return 5;
    }
    if (sample.sample().hasDiscrete()) {
      return 4;
    }
    if (sample.sample().spread().varies()
        || sample.sample().scales().stream().anyMatch(scale -> scale.step().rounds())) {
      return 3;
    }
    return sample.groups().columns().size() > 1
            || layout.terms().size() > 1
            || layout.hasOffset()
            || !layout.perOccasion()
        ? 2
        : 1;
  }

  private void describe(Group root) {
    root.attribute("canvass_format_version", version());
    root.attribute("canvass_version", Version.NUMBER);
    root.attribute("seed", specification.sampler().seed());
    root.attribute("warmup", specification.sampler().warmup());
    root.attribute("thin", posterior.thin());
    root.attribute("scheme", specification.sampler().centred() ? "centred" : "expanded");
    List<CovariancePrior> priors = specification.model().termPriors();
    for (int term = 0; term < priors.size(); term++) {
      root.attribute(
          StoredArray.numbered("cluster_prior", priors.size(), term), priors.get(term).toString());
    }
    root.attribute("unit_prior", specification.model().unitPrior().toString());
    // A checksum would confirm a guess of the one value that somebody does not know.
    if (microdata) {
      results
          .job()
          .checksums()
          .forEach((role, checksum) -> root.attribute(role + "_sha256", checksum));
    } else {
      root.attribute(NO_MICRODATA, 1);
    }
  }

  private void posterior(Group group, Posterior draws, @Nullable Estimates estimates) {
    DrawLayout places = posterior.places();
    group.attribute("inference_library", "canvass");
    group.attribute("sampling_time", posterior.seconds());
    int width = places.parameters() + (whole ? places.extras() : 0);
    group.attribute(
        "checksum", checksum(draws.values(), posterior.chains(), posterior.drawsPerChain(), width));
    List<Dimension> leading = leading(group, 1);
    List<StoredArray> arrays =
        new ArrayList<>(StoredArray.parameters(sample.sample().layout(), places));
    if (whole) {
      arrays.addAll(StoredArray.extras(sample, places));
    }
    for (StoredArray array : arrays) {
      List<Dimension> shape = new ArrayList<>(leading);
      array.axes().forEach(axis -> shape.add(group.labelled(axis.name(), axis.labels())));
      group.numbers(
          array.name(),
          shape,
          NumberType.DOUBLE,
          (chain, draw, slice) -> {
            for (int i = 0; i < slice.length; i++) {
              slice[i] = draws.values().get(chain, draw, array.places()[i]);
            }
          });
    }
    if (estimates != null) {
      estimates(group, leading, estimates);
    }
  }

  private void estimates(Group group, List<Dimension> leading, Estimates estimates) {
    List<Target> targets = estimates.targets();
    Predicate<Target> withheld = microdata ? target -> false : Disclosure.ofOneUnit(results);
    int[] kept =
        IntStream.range(0, targets.size()).filter(i -> !withheld.test(targets.get(i))).toArray();
    if (kept.length == 0) {
      return;
    }
    Dimension quantities =
        group.labelled(
            "quantity", Arrays.stream(kept).mapToObj(i -> targets.get(i).name()).toList());
    group.numbers(
        "estimate",
        List.of(leading.get(0), leading.get(1), quantities),
        NumberType.DOUBLE,
        (chain, draw, slice) -> {
          for (int i = 0; i < slice.length; i++) {
            slice[i] = estimates.value(kept[i], chain * posterior.drawsPerChain() + draw);
          }
        });
  }

  private void model(Group group) {
    Layout layout = sample.sample().layout();
    group.attribute("panel", layout.panel() ? 1 : 0);
    for (int term = 0; term < layout.terms().size(); term++) {
      group.labelled(
          StoredArray.numbered("random_term", layout, term), layout.terms().get(term).columns());
    }
    if (version() > 1) {
      group.attribute("per_occasion", layout.perOccasion() ? 1 : 0);
      group.attribute("offset", layout.hasOffset() ? 1 : 0);
      group.labelled("grouping", specification.model().formula().termNames());
      group.labelled("occasion", layout.occasions());
    }
    if (version() > 3) {
      group.labelled(
          "family",
          sample.sample().scales().stream()
              .map(scale -> scale.isDiscrete() ? scale.discrete().name() : "normal")
              .toList());
    }
    if (version() > 4) {
      group.attribute("area_level", layout.areaLevel() ? 1 : 0);
      group.text(
          "structure",
          layout.terms().stream()
              .map(term -> term.structure().label)
              .collect(Collectors.joining(",")));
      // A structured term's areas may be the units.
      if (microdata) {
        group.text("extent", StoredExtent.text(sample.extent()));
      }
    }
    group.text("model_file", specification.run().modelFile());
    // Knots and breaks are single units' values.
    group.text(
        "definition", Definition.of(specification) + (microdata ? Definition.learnt(sample) : ""));
    if (whole) {
      group.text("sample", SampleCopy.text(sample));
    }
  }

  private List<Dimension> leading(Group group, int stride) {
    return List.of(
        group.numbered("chain", IntStream.range(0, posterior.chains()).toArray()),
        group.numbered(
            "draw",
            IntStream.range(0, posterior.drawsPerChain())
                .filter(draw -> draw % stride == 0)
                .toArray()));
  }
}
