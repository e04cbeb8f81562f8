package dev.canvass.family;

import dev.canvass.input.InputException;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The built-in families and those in jars, which are searched once. */
final class InstalledFamilies {
  /** The environment variable that lists further jars, as a class path does. */
  private static final String JARS = "CANVASS_PLUGINS";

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
              Family.class,
              new URLClassLoader(listedJars(), Thread.currentThread().getContextClassLoader()))
          .forEach(families::add);
    } catch (ServiceConfigurationError | LinkageError | MalformedURLException e) {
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

  private static URL[] listedJars() throws MalformedURLException {
    List<URL> jars = new ArrayList<>();
    for (String name : System.getenv().getOrDefault(JARS, "").split(File.pathSeparator, -1)) {
      if (name.isEmpty()) {
        continue;
      }
      if (!Files.exists(Path.of(name))) {
        throw new InputException(
            "%s names %s, which does not exist. Correct the variable.".formatted(JARS, name));
      }
      jars.add(Path.of(name).toUri().toURL());
    }
    return jars.toArray(URL[]::new);
  }
}
