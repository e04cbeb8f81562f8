package dev.canvass;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import dev.canvass.cli.Main;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What programs may rely on. A released line of public-surface.txt is never removed or changed. */
final class PublicSurfaceTest {
  private static final Set<String> PACKAGES =
      Set.of(
          "dev.canvass",
          "dev.canvass.family",
          "dev.canvass.gibbs",
          "dev.canvass.input",
          "dev.canvass.prior");

  @Test
  void isWhatTheListSays() throws IOException {
    List<String> actual = Stream.concat(members(), flags()).sorted().toList();
    Files.write(Path.of("target/public-surface.txt"), actual);
    assertThat(actual)
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/resources/public-surface.txt")));
  }

  @Test
  void namesNoInternalOrThirdPartyType() {
    Pattern type = Pattern.compile("([a-z]\\w*(?:\\.[a-z]\\w*)+)\\.[A-Z]");
    assertThat(
            members()
                .flatMap(line -> type.matcher(line).results())
                .map(match -> match.group(1))
                .distinct())
        .isNotEmpty()
        .allMatch(name -> PACKAGES.contains(name) || name.startsWith("java."));
  }

  private static Stream<String> members() {
    return ArchitectureTest.CLASSES.stream()
        .filter(type -> PACKAGES.contains(type.getPackageName()))
        .<Class<?>>map(JavaClass::reflect)
        .filter(type -> Modifier.isPublic(type.getModifiers()))
        .flatMap(
            type ->
                Stream.of(
                        Stream.of("public type " + type.getName()),
                        Arrays.stream(type.getConstructors()).map(Constructor::toGenericString),
                        Arrays.stream(type.getFields()).map(Field::toGenericString),
                        Arrays.stream(type.getDeclaredMethods())
                            .filter(method -> !method.isSynthetic())
                            .map(PublicSurfaceTest::signature))
                    .flatMap(lines -> lines))
        .filter(line -> line.startsWith("public "));
  }

  /**
   * Only Canvass extends its abstract classes, so it is nothing to a caller which methods have a
   * body.
   */
  private static String signature(Method method) {
    String text = method.toGenericString();
    return method.getDeclaringClass().isInterface() ? text : text.replace("abstract ", "");
  }

  private static Stream<String> flags() {
    return new CommandLine(Main.class)
        .getSubcommands().values().stream()
            .flatMap(
                command ->
                    command.getCommandSpec().options().stream()
                        .map(
                            option ->
                                "canvass "
                                    + command.getCommandName()
                                    + " "
                                    + option.longestName()));
  }
}
