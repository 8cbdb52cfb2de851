package org.airguide.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class EmbeddedLibrariesTest {
  private static final Pattern NAMED =
      Pattern.compile("org/(apache/hc/core5(?!/annotation)|xbill/DNS)/[\\w/$]+");

  /** Unit tests have the whole libraries, so only this shows a class that the bundle lacks. */
  @Test
  void theHttpClientCarriesEveryLibraryClassThatItReaches() throws IOException {
    try (JarFile jar =
        new JarFile(OperatorRepository.jarOf("bundles/delivery/interaction").toFile())) {
      Deque<String> unread =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.matches("org/airguide/.*class"))
              .collect(Collectors.toCollection(ArrayDeque::new));
      Set<String> reached = new TreeSet<>();
      while (!unread.isEmpty()) {
        JarEntry entry = jar.getJarEntry(unread.remove());
        String code =
            entry == null ? "" : new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
        NAMED
            .matcher(code)
            .results()
            .map(name -> name.group() + ".class")
            .filter(reached::add)
            .forEach(unread::add);
      }
      assertThat(reached)
          .hasSizeGreaterThan(200)
          .filteredOn(name -> jar.getEntry(name) == null)
          .isEmpty();
    }
  }
}
