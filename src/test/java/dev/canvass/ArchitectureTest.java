package dev.canvass;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.canvass.family.Family;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

final class ArchitectureTest {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.canvass");

  /** Every use follows the arrows of docs/architecture.md, and every arrow stands for a use. */
  @Test
  void packagesFormTheDrawnGraph() throws IOException {
    String page = Files.readString(Path.of("docs/architecture.md"));
    Map<String, Set<String>> drawn = new TreeMap<>();
    Pattern.compile("(?m)^ *(\\w+) --> (.+)$")
        .matcher(page.substring(page.indexOf("```mermaid")))
        .results()
        .forEach(line -> drawn.put(line.group(1), Set.of(line.group(2).split(" & ", -1))));
    Map<String, Set<String>> used = new TreeMap<>();
    for (JavaClass type : CLASSES) {
      String from = topLevel(type);
      Set<String> allowed = reach(from, drawn);
      for (Dependency use : type.getDirectDependenciesFromSelf()) {
        if (use.getTargetClass().getPackageName().startsWith("dev.canvass")) {
          String to = topLevel(use.getTargetClass());
          assertThat(allowed).as(use.getDescription()).contains(to);
          used.computeIfAbsent(from, key -> new TreeSet<>()).add(to);
        }
      }
    }
    drawn.forEach((from, to) -> assertThat(used.get(from)).as(from).containsAll(to));
  }

  @Test
  void subpackagesFormNoCycle() {
    SliceAssignment byPackage =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().startsWith("dev.canvass")
                ? SliceIdentifier.of(packageOf(type))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "packages";
          }
        };
    slices().assignedFrom(byPackage).should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theMarginalSamplerReachesAChainThroughThePublicStateAlone() {
    noClasses()
        .that()
        .resideInAPackage("..sampler.marginal")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..sampler", "..sampler.gaussian", "..sampler.products")
        .check(CLASSES);
  }

  @Test
  void noCodeOutsideItsPackageCanNameABuiltInFamily() {
    assertThat(Family.installed())
        .filteredOn(family -> family.getClass().getPackage().equals(Family.class.getPackage()))
        .hasSize(3)
        .noneMatch(family -> Modifier.isPublic(family.getClass().getModifiers()));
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

  /** A package and all that its arrows lead to. */
  private static Set<String> reach(String from, Map<String, Set<String>> arrows) {
    Set<String> reached = new TreeSet<>(Set.of(from));
    arrows.getOrDefault(from, Set.of()).forEach(to -> reached.addAll(reach(to, arrows)));
    return reached;
  }

  private static String topLevel(JavaClass type) {
    return packageOf(type).split("\\.", -1)[0];
  }

  private static String packageOf(JavaClass type) {
    if (type.getBaseComponentType().isEquivalentTo(SurveyState.class)) {
      return "gibbs";
    }
    String name = type.getBaseComponentType().getPackageName();
    return name.equals("dev.canvass") ? "api" : name.substring("dev.canvass.".length());
  }
}
