package dev.canvass.fit;

import dev.canvass.data.table.Spelling;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.PopulationDescription;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Describes a job's inputs as they were read, in a sentence or two each. It needs no draws. */
public record JobDescription(Job job) {
  /** How the formula's columns were read. */
  public List<String> terms() {
    SampleTable sample = job.sample();
    Layout layout = sample.sample().layout();
    List<String> lines = new ArrayList<>();
    lines.add("Coefficients: " + String.join(", ", layout.fixedColumns()));
    if (!sample.measurements().isEmpty()) {
      lines.add("Read as numbers: " + String.join(", ", sample.measurements()));
    }
    for (String name : sample.factors()) {
      List<String> levels = sample.table().column(name).factor().levels();
      lines.add("Read as labels: %s, with %s".formatted(name, Spelling.list(levels)));
    }
    for (Layout.Term term : layout.terms()) {
      lines.add("Effects of %s: %s".formatted(term.name(), String.join(", ", term.columns())));
    }
    return lines;
  }

  /** What a fit would estimate. */
  public List<String> requests() {
    if (job.population().isEmpty()) {
      return List.of();
    }
    Specification specification = job.specification();
    List<String> names = specification.model().formula().responses();
    List<String> lines = new ArrayList<>();
    lines.add("To estimate: mean of %s.".formatted(String.join(", ", names)));
    for (Request request : specification.allRequests()) {
      lines.add(
          "To estimate: %s of %s%s."
              .formatted(
                  request.indicator().label(),
                  request.responses(names).stream()
                      .map(names::get)
                      .collect(Collectors.joining(", ")),
                  by(request.by())));
    }
    specification
        .estimates()
        .benchmarks()
        .forEach(
            benchmark -> lines.add("To benchmark: the estimates%s.".formatted(by(benchmark.by()))));
    if (!job.maps().isEmpty()) {
      lines.add("To map: %s.".formatted(String.join(", ", specification.report().maps().keySet())));
    }
    return lines.stream().distinct().toList();
  }

  private static String by(List<String> columns) {
    return columns.isEmpty() ? "" : " by " + String.join(":", columns);
  }

  /** Describes the sample, the population and the design, and places the given notes among them. */
  public List<String> data(List<String> notes) {
    Sample sample = job.sample().sample();
    List<String> lines = new ArrayList<>();
    List<String> terms =
        job.specification()
            .model()
            .formula()
            .termNames()
            .subList(0, job.specification().model().formula().written().size());
    String levels =
        terms.size() == 1
            ? sample.terms().get(0).sampled()
                + (sample.layout().areaLevel() ? " areas" : " clusters")
            : IntStream.range(0, terms.size())
                .mapToObj(
                    term ->
                        "%d levels of %s"
                            .formatted(sample.terms().get(term).sampled(), terms.get(term)))
                .collect(Collectors.joining(", "));
    lines.add("Sample: %d rows in %s.".formatted(sample.rows(), levels));
    for (int response = 0; response < sample.y().length; response++) {
      long missing = Arrays.stream(sample.y()[response]).filter(Double::isNaN).count();
      if (missing > 0) {
        lines.add(
            "%d of them lack %s, which is drawn given the rest."
                .formatted(missing, sample.layout().responses().get(response)));
      }
    }
    job.population()
        .ifPresent(population -> lines.addAll(new PopulationDescription(population).lines()));
    lines.addAll(AreaVariances.describe(job.sample(), job.specification()));
    lines.addAll(notes);
    if (job.population().isEmpty() && !job.specification().sampler().parametersOnly()) {
      lines.add("There is no [population], so only the model's parameters are estimated.");
    }
    boolean estimatesDirectly = job.population().isPresent() && !sample.layout().areaLevel();
    if (job.isWeighted()) {
      lines.add(
          "The fit is weighted, and its intervals allow for the design. The checks judge the"
              + " unweighted model of the sample.");
    }
    if ((estimatesDirectly && job.specification().estimates().design() != null)
        || job.isWeighted()) {
      lines.add("Design: %s.".formatted(job.design().variance().describe()));
    } else if (estimatesDirectly && job.sample().groups().columns().size() > 1) {
      lines.add(
          "Direct estimates take the sample as %s. If it was drawn otherwise, say so under [design]."
              .formatted(GuessedUnits.describe(job.design())));
    }
    if (estimatesDirectly && !job.design().hasWeights()) {
      lines.add("No weight column is named, so direct estimates weigh all sampled units alike.");
    }
    return lines;
  }
}
