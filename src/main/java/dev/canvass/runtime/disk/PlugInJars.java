package dev.canvass.runtime.disk;

import dev.canvass.input.InputException;
import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The user's jars that the environment variable CANVASS_PLUGINS lists, as a class path does. */
public final class PlugInJars {
  private static final String VARIABLE = "CANVASS_PLUGINS";

  private PlugInJars() {}

  /** Refuses a jar that does not exist. */
  public static List<Path> listed() {
    List<Path> jars =
        Arrays.stream(System.getenv().getOrDefault(VARIABLE, "").split(File.pathSeparator, -1))
            .filter(name -> !name.isEmpty())
            .map(Path::of)
            .toList();
    for (Path jar : jars) {
      if (!Files.exists(jar)) {
        throw new InputException(
            "%s names %s, which does not exist. Correct the variable.".formatted(VARIABLE, jar));
      }
    }
    return jars;
  }

  /** A loader of some jars' classes. */
  public static ClassLoader loaderOf(List<Path> jars, ClassLoader parent) {
    return new URLClassLoader(jars.stream().map(PlugInJars::url).toArray(URL[]::new), parent);
  }

  private static URL url(Path jar) {
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
