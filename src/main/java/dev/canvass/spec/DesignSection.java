package dev.canvass.spec;

import dev.canvass.design.DesignSettings;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads [design]. */
final class DesignSection {
  private DesignSection() {}

  static DesignSettings read(Section section) {
    section.allow(
        List.of(
            "strata",
            "psu",
            "fpc",
            "replicates",
            "replicate_scale",
            "replicate_centre",
            "calibrated",
            "weighted_fit"));
    List<String> strata = section.texts("strata");
    List<List<String>> stages = section.texts("psu").stream().map(List::of).toList();
    List<String> fpc = section.texts("fpc");
    DesignSettings.Replicates replicates = replicates(section);
    String calibrated = section.text("calibrated").map(ModelText::withPlainSpaces).orElse(null);
    if (calibrated != null) {
      section.at("calibrated", () -> DesignSettings.calibrationTerms(calibrated));
    }
    boolean weighted = section.flag("weighted_fit").orElse(false);
    return section.at(
        replicates == null ? "fpc" : "replicates",
        () -> new DesignSettings(strata, stages, fpc, replicates, calibrated, weighted));
  }

  private static DesignSettings.@Nullable Replicates replicates(Section section) {
    Optional<String> pattern = section.text("replicates");
    if (pattern.isEmpty()) {
      if (section.has("replicate_scale") || section.has("replicate_centre")) {
        throw section.missing("replicates", "\"^repw\"");
      }
      return null;
    }
    List<Double> scales = section.numbers("replicate_scale");
    if (scales.isEmpty()) {
      throw section.missing(
          "replicate_scale",
          "0.05. It multiplies the sum of the R replicates' squared deviations, and the survey's"
              + " documentation gives it: often 1/R for balanced half-samples, 1/(R - 1) for a"
              + " bootstrap, and (R - 1)/R for a jackknife");
    }
    section.at("replicate_scale", () -> DesignSettings.Replicates.checked(scales));
    boolean aboutEstimate =
        section
            .choice("replicate_centre", List.of("mean", "estimate"))
            .equals(Optional.of("estimate"));
    return section.at(
        "replicates", () -> new DesignSettings.Replicates(pattern.get(), scales, aboutEstimate));
  }
}
