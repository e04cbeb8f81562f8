package dev.canvass.spec;

import dev.canvass.data.table.FileFormat;
import dev.canvass.formula.Formula;
import dev.canvass.model.term.Structure;
import dev.canvass.prior.CovariancePrior;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The [effect.NAME] tables of a model file. */
final class EffectSection {
  private EffectSection() {}

  static Specification read(Section effects, Path model, Specification before) {
    Formula formula = before.model().formula();
    Set<Integer> firstTerms = new HashSet<>();
    Specification read = before;
    for (String name : effects.keys()) {
      if (!firstTerms.add(effects.at(name, () -> formula.termsNamed(name))[0])) {
        throw effects.problem(
            name, "names a term that already has a table. Remove one of the two.");
      }
      read = readTerm(effects.section(name).orElseThrow(), name, model, read);
    }
    return read;
  }

  private static Specification readTerm(
      Section section, String term, Path model, Specification before) {
    section.allow(List.of("prior", "structure", "neighbours", "key"));
    Specification read = before;
    Optional<CovariancePrior> prior = PriorSection.read(section, "prior");
    if (prior.isPresent()) {
      read = read.withEffect(term, EffectSettings::prior, prior.get());
    }
    Optional<String> structure = section.choice("structure", Structure.Dependence.labels());
    if (structure.isPresent()) {
      read =
          read.withEffect(
              term, EffectSettings::structure, Structure.Dependence.named(structure.get()));
    }
    if (section.has("neighbours")) {
      TableSource file =
          new TableSource.OnDisk(
              ModelFile.path(section, "neighbours", model, "pairs.csv"), FileFormat.DETECTED);
      return read.withEffect(
          term,
          EffectSettings::neighbours,
          new EffectSettings.Neighbours(file, section.text("key").orElse(null)));
    }
    return section.has("key")
        ? read.withAdded(RunSettings::remarks, section.idle("key", "there are no neighbours"))
        : read;
  }
}
