package dev.canvass.spec;

import dev.canvass.model.term.Structure;
import dev.canvass.prior.CovariancePrior;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a random term. Whatever is not said is null.
 *
 * @param structure how its levels depend on each other
 * @param prior that of its Delta
 */
public record EffectSettings(
    Structure.@Nullable Dependence structure,
    @Nullable Neighbours neighbours,
    @Nullable CovariancePrior prior) {
  static final EffectSettings NONE = new EffectSettings(null, null, null);

  /**
   * A table of pairs, or a GeoJSON file.
   *
   * @param key the property of a GeoJSON file's features that holds their ids
   */
  public record Neighbours(TableSource source, @Nullable String key) {}

  public Structure.Dependence structureOrIndependent() {
    return Objects.requireNonNullElse(structure, Structure.Dependence.INDEPENDENT);
  }

  /** These settings, with the others' where these have none. */
  EffectSettings orElse(EffectSettings others) {
    return new EffectSettings(
        structure == null ? others.structure : structure,
        neighbours == null ? others.neighbours : neighbours,
        prior == null ? others.prior : prior);
  }
}
