package dev.canvass.spark;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.jspecify.annotations.Nullable;

/**
 * Spark's Java API, called by name. Canvass is built and shipped without Spark, so it cannot be
 * compiled against it.
 */
final class SparkClasses {
  /** The body of one of Spark's function interfaces. */
  @FunctionalInterface
  interface Function extends Serializable {
    Object call(Object[] arguments);
  }

  private record Handler(Function function) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments)
        throws ReflectiveOperationException {
      return method.getDeclaringClass() == Object.class
          ? method.invoke(this, arguments)
          : function.call(arguments);
    }
  }

  /** Shows Spark our classes and our silent logger, and none of the libraries that it has too. */
  private static final class OwnClasses extends ClassLoader {
    OwnClasses() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (name.startsWith("dev.canvass.") || name.startsWith("org.slf4j.")) {
        return SparkClasses.class.getClassLoader().loadClass(name);
      }
      throw new ClassNotFoundException(name);
    }
  }

  private static final String CORE_JAR = ".*/spark-core_2\\.1[23]-(3\\.5|4)\\.[^/]*";

  final ClassLoader loader;

  private SparkClasses(ClassLoader loader) {
    this.loader = loader;
  }

  /** Those of an installation. */
  static SparkClasses in(Path home) {
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(home.resolve("jars"))) {
      for (Path jar : files.sorted().toList()) {
        jars.add(jar.toUri().toURL());
      }
    } catch (IOException e) {
      jars.clear();
    }
    if (jars.stream().noneMatch(jar -> jar.getPath().matches(CORE_JAR))) {
      throw new InputException(
          "%s is not an installation of Spark 3.5 or 4: its folder jars has no spark-core of those versions. Set SPARK_HOME to one, of the cluster's version."
              .formatted(home));
    }
    return new SparkClasses(new URLClassLoader(jars.toArray(URL[]::new), new OwnClasses()));
  }

  /** Those of the running task. */
  static SparkClasses ofTask() {
    return new SparkClasses(Objects.requireNonNull(Thread.currentThread().getContextClassLoader()));
  }

  Object create(String className, Object... arguments) {
    try {
      return ConstructorUtils.invokeConstructor(loader.loadClass(className), arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  /** An instance of an interface of {@code org.apache.spark.api.java.function}. */
  Object function(String name, Function body) {
    try {
      Class<?> type = loader.loadClass("org.apache.spark.api.java.function." + name);
      return Proxy.newProxyInstance(loader, new Class<?>[] {type}, new Handler(body));
    } catch (ClassNotFoundException e) {
      throw unwrapped(e);
    }
  }

  /** Calls a method that returns something. */
  static Object get(Object target, String method, Object... arguments) {
    return Objects.requireNonNull(call(target, method, arguments));
  }

  static @Nullable Object call(Object target, String method, Object... arguments) {
    try {
      return MethodUtils.invokeMethod(target, method, arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  private static RuntimeException unwrapped(ReflectiveOperationException failure) {
    Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException own ? own : new IllegalStateException(cause);
  }
}
