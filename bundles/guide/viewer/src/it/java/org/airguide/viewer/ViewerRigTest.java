package org.airguide.viewer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.viewer.Lineup;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A receiver with profiles and notifications, on a guide that each test writes. */
abstract class ViewerRigTest {
  final RecordedFindings findings = new RecordedFindings();

  /**
   * Each reminder that was shown: the minutes after noon, its event type, its title and its text.
   */
  final List<String> shown = new CopyOnWriteArrayList<>();

  TestReceiver receiver;
  Profiles profiles;
  private final ListingFormat format = new ListingFormat();
  @TempDir private Path folder;

  @BeforeEach
  final void start() throws IOException {
    receiver = new TestReceiver(folder, findings);
    receiver.parts.addAll(List.of(TestReceiver.Part.NOTIFICATIONS, TestReceiver.Part.VIEWER));
    receiver.settings.put("needsEntryPoint", false);
    receiver.start();
    connect();
  }

  @AfterEach
  final void stop() throws IOException {
    receiver.close();
  }

  final void restart() throws IOException {
    receiver.restart();
    connect();
  }

  /** Restarts it with the bytes of its message store changed, taken as ISO 8859-1. */
  final void restartDamaged(UnaryOperator<String> damage) throws IOException {
    receiver.close();
    Path file = folder.resolve("store/shelves.db");
    Files.writeString(file, damage.apply(Files.readString(file, ISO_8859_1)), ISO_8859_1);
    receiver.start();
    connect();
  }

  private void connect() {
    receiver.offer(GuideFormat.class, format);
    receiver.offer(
        NotificationListener.class,
        message -> {
          if (message.isReminder() && !message.isRepeat()) {
            long minute = Duration.between(TestReceiver.NOON, receiver.now).toMinutes();
            shown.add(
                minute
                    + " "
                    + message.eventType().orElseThrow()
                    + " "
                    + message.titles()
                    + ": "
                    + message.descriptions());
          }
        });
    receiver.settle();
    profiles = receiver.service(Profiles.class);
  }

  final void onAir(String origin, String... lines) {
    format.put(receiver, origin, lines);
  }

  final Profile me() {
    return profiles.current();
  }

  final Lineup lineup() {
    return receiver.ask(me()::lineup);
  }

  final Key key(String name) {
    return receiver.services().stream()
        .filter(one -> one.names().toString().equals(name))
        .findFirst()
        .orElseThrow()
        .key();
  }

  final Programme programme(String id) {
    return receiver.services().stream()
        .flatMap(
            service -> receiver.ask(view -> view.programmes(service.key(), Span.ALWAYS)).stream())
        .filter(one -> one.contentId().equals(id))
        .findFirst()
        .orElseThrow();
  }

  static String names(List<Service> services) {
    return services.stream().map(one -> one.names().toString()).collect(joining(" "));
  }

  /** Lets the time pass a minute at a time. */
  final void runUntil(int minute) {
    while (receiver.now.isBefore(TestReceiver.NOON.plusSeconds(60L * minute))) {
      receiver.pass(Duration.ofMinutes(1));
    }
  }
}
