package org.airguide.tables;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.testkit.TestReceiver;

/** A multiplex as a tuner's port shows it to a format, on the receiver's simulated clock. */
final class TunedMultiplex implements SectionSource, AutoCloseable {
  final SectionReader reader;
  private final TestReceiver receiver;
  private final long megahertz;

  TunedMultiplex(TestReceiver receiver, String format, long megahertz) {
    this.receiver = receiver;
    this.megahertz = megahertz;
    reader = formatOf(receiver, format).open(this);
    reader.tick();
  }

  static SectionFormat formatOf(TestReceiver receiver, String name) {
    return receiver.components.all(SectionFormat.class).stream()
        .filter(one -> one instanceof GuideFormat format && format.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The programmes of the service with this name, each as its minutes from noon and its title. */
  static List<String> listing(TestReceiver receiver, String service) {
    return programmes(receiver, service).stream()
        .map(
            one ->
                Duration.between(TestReceiver.NOON, one.start()).toMinutes()
                    + " "
                    + one.title(List.of()))
        .toList();
  }

  static List<Programme> programmes(TestReceiver receiver, String service) {
    return receiver.ask(view -> view.programmes(keyOf(receiver, service), Span.ALWAYS));
  }

  static Key keyOf(TestReceiver receiver, String service) {
    return receiver.services().stream()
        .filter(one -> one.names().toString().equals(service))
        .findFirst()
        .orElseThrow()
        .key();
  }

  /** The size and time of each of the guide's files. */
  static String storeState(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("store"))) {
      return files
          .map(Path::toFile)
          .filter(file -> file.getName().matches("guide.db(-wal)?"))
          .map(file -> file.getName() + file.length() + " " + file.lastModified())
          .sorted()
          .collect(joining(" "));
    }
  }

  /** Sends DVB's sections on their own PIDs. */
  void send(byte[]... sections) {
    for (byte[] section : sections) {
      send(
          section[0] == 0x40
              ? 0x10
              : section[0] < 0x4E && section[0] > 0 ? 0x11 : section[0] < 0 ? 0x1FFB : 0x12,
          section);
    }
  }

  void send(int pid, byte[] section) {
    reader.section(pid, section, section.length);
  }

  /** Repeats some sections once a second. */
  void repeat(int seconds, byte[]... sections) {
    for (int i = 0; i < seconds; i++) {
      send(sections);
      pass(1);
    }
  }

  /** Sends sections, and lets the time pass within which they are kept. */
  void deliver(byte[]... sections) {
    send(sections);
    pass(1);
    pass(60);
  }

  void pass(int seconds) {
    receiver.pass(Duration.ofSeconds(seconds));
    reader.tick();
    receiver.settle();
  }

  @Override
  public String name() {
    return "the tuner at " + megahertz;
  }

  @Override
  public boolean isRecording() {
    return false;
  }

  @Override
  public OptionalLong frequency() {
    return megahertz == 0 ? OptionalLong.empty() : OptionalLong.of(megahertz * 1_000_000);
  }

  @Override
  public long elapsedMillis() {
    return receiver.clocks.elapsedMillis();
  }

  @Override
  public long resolutionMillis() {
    return 0;
  }

  @Override
  public void time(Instant time) {}

  @Override
  public void close() {
    reader.close();
    receiver.settle();
  }
}
