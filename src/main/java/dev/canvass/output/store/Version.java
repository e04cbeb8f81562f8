package dev.canvass.output.store;

import java.util.Objects;

/** This release of Canvass. */
public final class Version {
  /** From the jar's manifest, which classes in a folder do not have. */
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "development");

  private Version() {}
}
