package org.airguide.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

/** The direction of dependencies. Modules are found by their folders, so a new one is covered. */
class ArchitectureTest {
  private static final List<String> BUNDLES = modulesIn("bundles");
  private static final List<String> PORTS = modulesIn("platform-ports");
  private static final List<String> RUNTIME = modulesIn("runtime");
  private static final List<String> LIBRARIES = List.of("base", "fec", "flute", "sender");
  private static final List<String> HEAD_END = modulesIn("bundles/headend");
  private static final List<String> FORMATS = List.of("oma", "ipdc", "tables");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              Stream.of("bundles", "platform-ports", "runtime")
                  .flatMap(group -> TestEnvironment.modules(group).stream())
                  .map(module -> module.resolve("target/classes"))
                  .toList());

  @Test
  void everyBundleAndPortIsLookedAt() {
    for (String module : join(BUNDLES, PORTS)) {
      assertThat(CLASSES.stream().anyMatch(in(List.of(module)))).as(module).isTrue();
    }
  }

  @Test
  void onlyTheWritersKnowAPortAndNothingBelowKnowsTheRuntime() {
    forbid(except(BUNDLES, List.of("writers")), PORTS);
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
    forbid(except(join(BUNDLES, PORTS), join(HEAD_END, List.of("kit"))), HEAD_END);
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
  void aCommandWithoutAFrameworkHasEveryComponentButThoseThatSendItToOne() {
    DescribedPredicate<JavaClass> wiring = in(List.of("embedded", "oneshot"));

    assertThat(CLASSES.stream().filter(in(except(join(BUNDLES, PORTS), List.of("kit")))))
        .filteredOn(
            type -> type.isAnnotatedWith("org.osgi.service.component.annotations.Component"))
        .filteredOn(
            type ->
                type.getConstructorCallsToSelf().stream()
                    .noneMatch(call -> wiring.test(call.getOriginOwner())))
        .extracting(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "FileDriver",
            "InterfaceDriver",
            "MqttComponent",
            "SettingsLoader",
            "UdpDriver",
            "UnknownPids",
            "UpdateComponent",
            "WebComponent",
            "XmltvFile");
  }

  @Test
  void modulesFormNoCycle() {
    slices().matching("org.airguide.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void thePackagesOfFluteFormNoCycle() {
    slices().matching("org.airguide.flute.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  private static void forbid(List<String> from, List<String> to) {
    noClasses().that(in(from)).should().dependOnClassesThat(in(to)).check(CLASSES);
  }

  private static DescribedPredicate<JavaClass> in(List<String> modules) {
    return DescribedPredicate.describe(
        "are in " + modules,
        type -> {
          String source = type.getSource().map(found -> found.getUri().toString()).orElse("");
          return type.getName().startsWith("org.airguide.")
              && modules.stream().anyMatch(module -> source.contains("/" + module + "/target/"));
        });
  }

  private static List<String> join(List<String> some, List<String> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  private static List<String> except(List<String> all, List<String> left) {
    return all.stream().filter(module -> !left.contains(module)).toList();
  }

  private static List<String> modulesIn(String group) {
    return TestEnvironment.modules(group).stream()
        .map(folder -> folder.getFileName().toString())
        .toList();
  }
}
