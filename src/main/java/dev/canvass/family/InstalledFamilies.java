package dev.canvass.family;

import dev.canvass.input.InputException;
import dev.canvass.runtime.disk.PlugInJars;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The built-in families and those in jars, which are searched once. */
final class InstalledFamilies {

  private static @Nullable List<Family> all;

  private InstalledFamilies() {}

  static synchronized List<Family> all() {
    if (all == null) {
      all = search();
    }
    return all;
  }

  private static List<Family> search() {
    List<Family> families =
        new ArrayList<>(List.of(new Binomial(), new Poisson(), new NegativeBinomial()));
    try {
      ServiceLoader.load(
              Family.class, PlugInJars.loaderOf(PlugInJars.listed(), Family.class.getClassLoader()))
          .forEach(families::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          "A plugged-in family cannot be loaded: %s. Mend or remove its jar."
              .formatted(e.getMessage()),
          e);
    }
    Set<String> names = new HashSet<>(Set.of("normal"));
    for (Family family : families) {
      if (!names.add(family.name())) {
        throw new InputException(
            "%s is a second family with the name \"%s\". Rename it, or remove its jar."
                .formatted(family.getClass().getName(), family.name()));
      }
    }
    return List.copyOf(families);
  }
}
