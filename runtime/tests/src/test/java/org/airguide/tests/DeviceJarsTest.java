package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A device only receives. */
class DeviceJarsTest {
  private static final String HEAD_END = "org/airguide/(headend|writers|release|flute/send)/.*";
  private static final String SENDER =
      "org/airguide/(?!api/).*(Sender|Transmitter|Transmission|Packer|Multiplexer|SignallingWriter)"
          + "\\.class";

  @ParameterizedTest
  @ValueSource(strings = {"car", "settop", "commands", "web", "xmltv"})
  void aDeviceHoldsNoSendingCode(String release) throws IOException {
    assertThat(entriesOf(release))
        .anyMatch(name -> name.startsWith("org/airguide/"))
        .noneMatch(name -> name.matches(HEAD_END))
        .noneMatch(name -> name.matches(SENDER) && !name.contains("$"));
  }

  @Test
  void theWorkstationHoldsWhatThePatternsLookFor() throws IOException {
    assertThat(entriesOf("workstation"))
        .anyMatch(name -> name.matches(HEAD_END))
        .anyMatch(name -> name.matches(SENDER));
  }

  private static List<String> entriesOf(String release) throws IOException {
    Path folder = TestEnvironment.root().resolve("runtime/profiles/target/release/" + release);
    List<String> names = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(one -> one.toString().endsWith(".jar")).toList()) {
        try (JarFile jar = new JarFile(file.toFile())) {
          jar.stream().map(JarEntry::getName).forEach(names::add);
        }
      }
    }
    return names;
  }
}
