package org.airguide.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.fixtures.Outside;
import org.junit.jupiter.api.Test;

/** The direction of dependencies. Modules are found by their folders, so a new one is covered. */
class ArchitectureTest {
  private static final List<String> BUNDLES = modulesIn("bundles");
  private static final List<String> PORTS = modulesIn("platform-ports");
  private static final List<String> RUNTIME = modulesIn("runtime");
  private static final List<String> LIBRARIES = List.of("wire", "fec", "flute");
  private static final List<String> FORMATS = List.of("oma", "ipdc");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of("bundles", "platform-ports", "runtime")
                  .flatMap(group -> modulesIn(group).stream().map(name -> group + "/" + name))
                  .map(module -> Outside.root().resolve(module).resolve("target/classes"))
                  .toList());

  @Test
  void everyBundleAndPortIsLookedAt() {
    for (String module : join(BUNDLES, PORTS)) {
      assertThat(CLASSES.stream().anyMatch(in(List.of(module)))).as(module).isTrue();
    }
  }

  @Test
  void nothingInBundlesKnowsAPortAndNothingBelowKnowsTheRuntime() {
    forbid(BUNDLES, PORTS);
    forbid(join(BUNDLES, PORTS), RUNTIME);
  }

  @Test
  void noPortKnowsAnotherPortOrAGuideFormat() {
    for (String port : except(PORTS, List.of("kit"))) {
      forbid(List.of(port), join(except(PORTS, List.of(port)), FORMATS));
    }
  }

  @Test
  void theApiKnowsNothingAndTheLibrariesKnowNoService() {
    forbid(List.of("api"), except(BUNDLES, List.of("api")));
    forbid(LIBRARIES, except(BUNDLES, join(LIBRARIES, List.of("api"))));
  }

  @Test
  void theGuideAndTheStoreKnowNoFormatAndNoDeviceCodeKnowsTheHeadEnd() {
    forbid(List.of("receiver", "store", "guide"), FORMATS);
    forbid(except(join(BUNDLES, PORTS), List.of("headend", "kit")), List.of("headend"));
  }

  @Test
  void onlyTheStoreKnowsSql() {
    noClasses()
        .that(DescribedPredicate.not(in(List.of("store"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "org.sqlite..")
        .check(CLASSES);
  }

  @Test
  void theApiAndTheLibrariesRunWithoutAFramework() {
    noClasses()
        .that(in(join(LIBRARIES, List.of("api"))))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.osgi.framework..", "org.osgi.service..")
        .check(CLASSES);
  }

  @Test
  void modulesFormNoCycle() {
    slices().matching("org.airguide.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  private static void forbid(List<String> from, List<String> to) {
    noClasses().that(in(from)).should().dependOnClassesThat(in(to)).check(CLASSES);
  }

  private static DescribedPredicate<JavaClass> in(List<String> modules) {
    return JavaClass.Predicates.resideInAnyPackage(
        modules.stream().map(module -> "org.airguide." + module + "..").toArray(String[]::new));
  }

  private static List<String> join(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  private static List<String> except(List<String> all, List<String> left) {
    return all.stream().filter(module -> !left.contains(module)).toList();
  }

  private static List<String> modulesIn(String group) {
    try (Stream<Path> folders = Files.list(Outside.root().resolve(group))) {
      return folders
          .filter(folder -> Files.isDirectory(folder.resolve("src/main/java")))
          .map(folder -> folder.getFileName().toString())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
