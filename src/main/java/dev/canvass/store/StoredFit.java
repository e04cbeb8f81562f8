package dev.canvass.store;

import dev.canvass.formula.Formula;
import dev.canvass.input.InputException;
import dev.canvass.job.Job;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Extent;
import dev.canvass.sample.Sample;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.Definition;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A fit as chains.h5 holds it.
 *
 * @param posterior the chains' draws
 * @param ofPopulation the weighted draws of a weighted fit, and else the same
 */
public record StoredFit(
    Path file,
    SampleTable sample,
    Posterior posterior,
    Posterior ofPopulation,
    String definition,
    List<String> termPriors,
    String unitPrior,
    boolean centred,
    int warmup,
    long seed,
    boolean symmetricNoise) {
  private static final String REMEDY =
      " Stored chains hold only for the sample and model that made them: run canvass fit.";

  /** The sampler that made the chains. */
  public SamplerSettings sampler() {
    return new SamplerSettings(
        centred,
        posterior.chains(),
        warmup,
        posterior.drawsPerChain(),
        posterior.thin(),
        seed,
        false,
        Map.of(),
        symmetricNoise);
  }

  /**
   * Refuses settings whose posterior is not this one. The population and the estimates may differ.
   */
  public void requireSameModel(Job job) {
    Specification specification = job.specification();
    Formula before = sample.roles().formula();
    Formula now = specification.model().formula();
    if (!before.left().equals(now.left())
        || !before.trials().equals(now.trials())
        || !before.fixed().equals(now.fixed())
        || !before.offset().equals(now.offset())
        || !before.written().equals(now.written())) {
      throw changed("the formula", before.text(), now.text());
    }
    requireSameExtent(job.sample().extent().ofPosterior());
    if (sample.roles().perOccasion() != specification.model().perOccasion()) {
      throw changed(
          "per_occasion",
          Boolean.toString(!specification.model().perOccasion()),
          Boolean.toString(specification.model().perOccasion()));
    }
    if (!sample.roles().spread().isSameAs(specification.model().spread())) {
      throw changed(
          "the spread", sample.roles().spread().text(), specification.model().spread().text());
    }
    if (!Definition.contrasts(sample).equals(Definition.contrasts(job.sample()))) {
      throw new InputException(
          "The contrasts have changed since %s was fitted.".formatted(file) + REMEDY);
    }
    List<String> stored = plainSettings(definition);
    List<String> current = plainSettings(Definition.of(specification));
    String section = "";
    for (int i = 0; i < Math.min(stored.size(), current.size()); i++) {
      if (!stored.get(i).equals(current.get(i))) {
        throw changed("a setting" + section, shown(stored.get(i)), shown(current.get(i)));
      }
      section = stored.get(i).startsWith("[") ? " of " + stored.get(i) : section;
    }
    for (int term = 0; term < termPriors.size(); term++) {
      String prior = specification.model().termPriors().get(term).toString();
      if (!termPriors.get(term).equals(prior)) {
        throw changed(
            termPriors.size() == 1
                ? "the cluster prior"
                : "the prior of " + now.termNames().get(term),
            termPriors.get(term),
            prior);
      }
    }
    if (!unitPrior.equals(specification.model().unitPrior().toString())) {
      throw changed("the unit prior", unitPrior, specification.model().unitPrior().toString());
    }
  }

  /** Refuses a sample with other values. One that was only saved in another form is the same. */
  public void requireSameSample(SampleTable other) {
    Sample before = sample.sample();
    Sample now = other.sample();
    String changed = "The sample has changed since %s was fitted: ".formatted(file);
    if (before.rows() != now.rows()) {
      throw new InputException(
          changed
              + "it had %d usable rows, and %s has %d."
                  .formatted(before.rows(), other.table().source(), now.rows())
              + REMEDY);
    }
    if (!before.layout().equals(now.layout())
        || !sample.groups().labels().equals(other.groups().labels())) {
      throw new InputException(
          changed
              + other.table().source()
              + " has other clusters, occasions or factor levels."
              + REMEDY);
    }
    double[][] storedColumns = columns(sample);
    double[][] newColumns = columns(other);
    for (int row = 0; row < now.rows(); row++) {
      if (!Arrays.equals(numbers(storedColumns, row), numbers(newColumns, row))) {
        throw new InputException(
            changed
                + "row %d of %s differs."
                    .formatted(other.table().rowNumber(row), other.table().source())
                + REMEDY);
      }
    }
    if (!Arrays.deepEquals(before.units(), now.units())) {
      throw new InputException(changed + "the units' ids link other rows." + REMEDY);
    }
  }

  private void requireSameExtent(Extent now) {
    Function<Extent, String> structures =
        extent ->
            extent.effects().isEmpty()
                ? "independent"
                : new TreeMap<>(extent.effects())
                    .entrySet().stream()
                        .map(each -> each.getValue().structure().label + " for " + each.getKey())
                        .collect(Collectors.joining(", "));
    if (!structures.apply(sample.extent()).equals(structures.apply(now))) {
      throw changed("the structure", structures.apply(sample.extent()), structures.apply(now));
    }
    if (!sample.extent().equals(now)) {
      throw new InputException(
          "The areas, neighbours or occasions have changed since %s was fitted, and a structured term spans all of those in the population."
                  .formatted(file)
              + REMEDY);
    }
  }

  /**
   * The lines between the two formulas, whose spacing is no change. An empty one ends each table.
   */
  private static List<String> plainSettings(String definition) {
    return (definition + "\n")
        .lines()
        .skip(1)
        .takeWhile(line -> !line.equals(Definition.SPREAD))
        .toList();
  }

  private static String shown(String line) {
    return line.isEmpty() ? "absent" : line;
  }

  private InputException changed(String what, String before, String now) {
    return new InputException(
        "The model has changed since %s was fitted: %s was %s, and is now %s."
                .formatted(file, what, before, now)
            + REMEDY);
  }

  private static double[][] columns(SampleTable table) {
    Sample sample = table.sample();
    return Stream.concat(
            Stream.of(table.groups().codes(), sample.occasion())
                .map(codes -> Arrays.stream(codes).asDoubleStream().toArray()),
            Stream.of(sample.design(), sample.y(), sample.trials(), sample.errors())
                .flatMap(Arrays::stream)
                .filter(column -> column.length > 0))
        .toArray(double[][]::new);
  }

  private static double[] numbers(double[][] columns, int row) {
    return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
  }
}
