package dev.canvass;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

final class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.canvass");

  /** The table of docs/architecture.md is the rule: a package knows only those above it. */
  @Test
  void packagesDependInOneDirection() throws IOException {
    List<String> order =
        Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
            .matcher(Files.readString(Path.of("docs/architecture.md")))
            .results()
            .map(match -> match.group(1))
            .toList();
    for (JavaClass type : CLASSES) {
      assertThat(layer(type, order)).as(type.getName()).isNotNegative();
      assertThat(type.getDirectDependenciesFromSelf())
          .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("dev.canvass"))
          .allMatch(use -> layer(use.getTargetClass(), order) <= layer(type, order));
    }
  }

  @Test
  void theEngineKnowsNoModel() {
    noClasses()
        .that()
        .resideInAPackage("..gibbs")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..sampler..", "..model..", "..prior", "..table", "..formula")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLinePrintsOrExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli")
        .should(ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }

  /** A subpackage that has no row of its own counts as its parent. */
  private static int layer(JavaClass type, List<String> order) {
    String name = type.getPackageName().replaceFirst("^dev\\.canvass\\.", "");
    return order.indexOf(order.contains(name) ? name : name.replaceFirst("\\..*", ""));
  }
}
