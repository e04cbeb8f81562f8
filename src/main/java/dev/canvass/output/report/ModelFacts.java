package dev.canvass.output.report;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.design.DesignSettings;
import dev.canvass.design.SampleDesign;
import dev.canvass.family.Link;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.fit.adaptive.AdaptiveDescription;
import dev.canvass.model.Layout;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that a fit really uses, whatever their source. */
public final class ModelFacts {
  /** One setting, for people. */
  public record Fact(String name, String text) {}

  private ModelFacts() {}

  public static List<Fact> of(Results results) {
    return of(results.job(), results.posterior().thin());
  }

  /** Before any sampling. */
  public static List<Fact> of(Job job) {
    return of(job, job.specification().sampler().thin());
  }

  private static List<Fact> of(Job job, int thin) {
    Specification specification = job.specification();
    Sample sample = job.sample().sample();
    List<Fact> facts =
        new ArrayList<>(List.of(new Fact("Formula", specification.model().formula().text())));
    new AdaptiveDescription(job.sample())
        .added()
        .ifPresent(text -> facts.add(new Fact("Added to it", text)));
    if (specification.model().occasion() != null) {
      facts.add(
          new Fact(
              "Occasions",
              specification.model().occasion()
                  + ": "
                  + String.join(", ", sample.layout().occasions())
                  + (specification.model().panel() ? "; a panel of the same units" : "")
                  + (specification.model().perOccasion()
                      ? ""
                      : "; they share the coefficients and effects")));
    }
    double[] scales = job.priors().responseScales();
    for (int r = 0; r < scales.length; r++) {
      ResponseScale scale = sample.scales().get(r);
      facts.add(
          new Fact(
              "Response " + scale.name(),
              "%s; the priors' reference scale is %s"
                  .formatted(scale.describe(), Rounding.of(scales[r], 0).text(scales[r]))));
    }
    if (!specification.model().spread().isConstant()) {
      facts.add(new Fact("Spread", specification.model().spread().text()));
    }
    for (Layout.Term term : sample.layout().terms()) {
      if (term.structure() != Structure.Dependence.INDEPENDENT) {
        facts.add(new Fact("Structure of " + term.name(), describe(term.structure())));
      }
    }
    if (!sample.layout().areaLevel()) {
      facts.addAll(design(job));
    }
    if (job.population().isPresent()) {
      if (specification.estimates().frame().members() != null) {
        facts.add(
            new Fact(
                "Members",
                specification.estimates().frame().members()
                    + ": how many times a unit counts in every statistic, and once in the"
                    + " likelihood"));
      }
      facts.add(
          new Fact(
              "CV limit",
              specification.report().cvLimit().percent()
                  + ", beyond which an estimate is unreliable"));
    }
    facts.add(
        new Fact(
            "Prior on beta",
            !sample.isGaussian()
                ? "flat, but for the slopes of a response that is not normal: normal about 0, with"
                    + " an sd of 2.5 over the column's"
                : "flat"));
    for (int term = 0; term < sample.terms().size(); term++) {
      facts.add(
          new Fact(
              sample.layout().qualified("Prior on Delta", term),
              describe(job.priors().effects().get(term))));
    }
    if (sample.layout().blocks() > 0) {
      facts.add(new Fact("Prior on Sigma", describe(specification.model().unitPrior())));
    }
    if (sample.layout().families().values().stream()
        .anyMatch(family -> family.link() == Link.IDENTITY)) {
      facts.add(
          new Fact(
              "Prior on slopes under the identity link",
              "the sd of their prior is multiplied by the response's"));
    }
    if (sample.layout().hasFurtherPredictors()) {
      facts.add(
          new Fact(
              "Prior on a further predictor's intercept",
              "normal about 0, with an sd of at least 5"));
    }
    sample.layout().families().values().stream()
        .flatMap(family -> family.parameters().stream())
        .map(parameter -> new Fact("Prior on the " + parameter.name(), parameter.prior()))
        .distinct()
        .sorted(Comparator.comparing(Fact::toString))
        .forEach(facts::add);
    if (sample.layout().hasRidges()) {
      facts.add(
          new Fact(
              "Prior on a ridge",
              "its coefficients are normal about 0, and their sd is half-t with 2 degrees of"
                  + " freedom and the scale "
                  + Stream.concat(
                          sample.layout().ridges().stream(),
                          sample.layout().spread().ridges().stream())
                      .map(ridge -> Numbers.format(ridge.priorScale()))
                      .distinct()
                      .collect(Collectors.joining(" or "))));
    }
    sample.scales().stream()
        .filter(ResponseScale::learnsLambda)
        .forEach(
            scale ->
                facts.add(
                    new Fact("Prior on lambda of " + scale.name(), scale.describeLambdaPrior())));
    if (sample.layout().written().spreadColumns() > 0) {
      facts.add(
          new Fact("Prior on gamma", "normal about 0, with an sd of 2.5 over its covariate's"));
    }
    if (sample.spread().hasLevels()) {
      facts.add(
          new Fact(
              "Prior on the levels' variances",
              "inverse-gamma(a, a), with the log of the shape a uniform from 0 to log 256"));
    }
    facts.add(new Fact("Sampler", sampler(specification, thin)));
    facts.add(new Fact("Seed", Long.toString(specification.sampler().seed())));
    job.checksums()
        .forEach(
            (role, checksum) ->
                facts.add(
                    role.equals("sample")
                        ? new Fact("Sample", describe(specification.files().sample(), checksum))
                        : new Fact(
                            "Population", describe(specification.files().population(), checksum))));
    return facts;
  }

  private static List<Fact> design(Job job) {
    Specification specification = job.specification();
    SampleDesign design = job.design();
    List<Fact> facts = new ArrayList<>();
    if (specification.estimates().design() != null) {
      facts.add(
          new Fact(
              "Design",
              design.variance().describe() + columns(specification.estimates().design())));
    }
    if (design.hasWeights()) {
      facts.add(
          new Fact(
              "Weights",
              Objects.requireNonNullElse(
                      specification.estimates().weight(), "those that fpc implies")
                  + (job.isCalibrated()
                      ? ", for the direct estimates and the calibration of the fill-in"
                      : job.isWeighted()
                          ? ", for the direct estimates and the weighted fit"
                          : ", for the direct estimates; the fit is unweighted")));
    }
    return facts;
  }

  /** Those that the design's own description leaves out. */
  private static String columns(DesignSettings design) {
    return (design.strata().isEmpty() ? "" : "; strata: " + String.join(":", design.strata()))
        + (design.stages().size() < 2
            ? ""
            : design.stages().stream()
                .map(stage -> String.join(":", stage))
                .collect(Collectors.joining(", then ", "; stages: ", "")))
        + (design.fpc().isEmpty() ? "" : "; fpc: " + String.join(", ", design.fpc()));
  }

  private static String sampler(Specification specification, int thin) {
    List<String> own =
        Stream.concat(
                specification.sampler().replacements().keySet().stream(),
                specification.sampler().additions().keySet().stream())
            .toList();
    return "%s Gibbs scheme%s; %s of %s after %s, %s"
        .formatted(
            specification.sampler().centred() ? "centred" : "expanded",
            own.isEmpty() ? "" : " with custom updates of " + Spelling.list(own),
            Rounding.count(specification.sampler().chains(), "chain"),
            Rounding.count(specification.sampler().draws(), "draw"),
            Rounding.count(specification.sampler().warmup(), "warm-up sweep"),
            thin == SamplerSettings.AUTOMATIC
                ? "thinned automatically"
                : "one sweep in " + thin + " kept");
  }

  private static String describe(Structure.Dependence structure) {
    return switch (structure) {
      case INDEPENDENT -> "independent";
      case SPATIAL -> "intrinsic autoregression on the neighbours, scaled and summing to zero";
      case RANDOM_WALK -> "random walk along the occasions, scaled and summing to zero";
      case AR1 -> "stationary autoregression along the occasions, with a uniform prior on rho";
    };
  }

  /** A lambda's own text is only an address in memory. */
  private static String describe(CovariancePrior prior) {
    return prior.getClass().isSynthetic() ? "a log density given from Java" : prior.toString();
  }

  private static String describe(@Nullable TableSource source, String checksum) {
    return source instanceof TableSource.OnDisk disk
        ? disk.file().getFileName() + ", SHA-256 " + checksum
        : "data given from Java";
  }
}
