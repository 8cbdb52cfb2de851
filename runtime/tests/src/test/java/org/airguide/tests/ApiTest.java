package org.airguide.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;

/**
 * Holds the exported packages to {@code bnd/api.txt}, which has a line for each type and member.
 */
class ApiTest {
  private static final Path FILE = TestEnvironment.root().resolve("bnd/api.txt");

  @Test
  void theExportedApiIsTheOneOnRecord() throws IOException {
    Set<String> built = new TreeSet<>();
    for (String group : List.of("bundles", "platform-ports")) {
      for (Path module : TestEnvironment.modules(group)) {
        read(OperatorRepository.jarOf(module.toString()), built);
      }
    }
    Path copy = Files.write(TestEnvironment.root().resolve("runtime/tests/target/api.txt"), built);
    List<String> recorded = Files.readAllLines(FILE);

    assertThat(recorded.stream().filter(line -> !built.contains(line)))
        .as("what breaks existing programs")
        .isEmpty();
    recorded.forEach(built::remove);
    assertThat(built).as("additions; if they are meant, copy " + copy + " to " + FILE).isEmpty();
  }

  private static void read(Path jar, Set<String> lines) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      String header =
          Objects.toString(file.getManifest().getMainAttributes().getValue("Export-Package"), "");
      List<String> packages =
          Stream.of(header.replaceAll("=\"[^\"]*\"", "").split(","))
              .filter(clause -> !clause.contains("x-internal"))
              .map(clause -> clause.split(";")[0].replace('.', '/'))
              .toList();
      for (JarEntry entry : Collections.list(file.entries())) {
        if (entry.getName().endsWith(".class")
            && packages.contains(entry.getName().replaceFirst("/[^/]*$", ""))) {
          boolean onlyWeImplement =
              new String(file.getInputStream(entry).readAllBytes(), ISO_8859_1)
                  .contains("/ProviderType;");
          describe(
              jar, entry.getName().replace(".class", "").replace('/', '.'), onlyWeImplement, lines);
        }
      }
    }
  }

  private static void describe(Path jar, String type, boolean onlyWeImplement, Set<String> lines) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int status =
        ToolProvider.findFirst("javap")
            .orElseThrow()
            .run(out, out, "-protected", "-constants", "-cp", jar.toString(), type);
    assertThat(status).as(text.toString()).isZero();
    List<String> members =
        text.toString()
            .replaceAll("\\bjava\\.(lang|util|time|io)\\.(?=[A-Z])|\\borg\\.airguide\\.| \\{|;", "")
            .lines()
            .map(String::trim)
            .filter(line -> line.startsWith("public") || line.startsWith("protected"))
            .toList();
    if (text.toString().lines().anyMatch(line -> line.startsWith("public"))) {
      String name = type.replace("org.airguide.", "") + ": ";
      members.forEach(member -> lines.add(name + member.replaceFirst("^public ", "")));
      // One more abstract method would break those who implement it.
      long duties =
          members.stream().skip(1).filter(member -> member.contains(" abstract ")).count();
      if (!onlyWeImplement && members.get(0).matches(".*\\b(interface|abstract) .*")) {
        lines.add(name + duties + " to implement");
      }
    }
  }
}
