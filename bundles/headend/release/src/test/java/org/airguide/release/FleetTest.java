package org.airguide.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.airguide.api.update.UpdateStatus;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Mosquitto;
import org.airguide.mqtt.JsonPayloads;
import org.airguide.mqtt.UnitTopics;
import org.airguide.update.Installer;
import org.airguide.update.UpdateAgent;
import org.airguide.update.UpdateContext;
import org.airguide.update.UpdateSettings;
import org.junit.jupiter.api.Test;

/**
 * Real agents, each with its own home and its own connection to Mosquitto. Their launchers are
 * simulated, and every one of them fails release 2.
 */
class FleetTest extends UpdateRig {
  private static final int UNITS = Integer.getInteger("airguide.fleet.units", 60);

  private final List<Vehicle> fleet = new ArrayList<>();
  private Mosquitto broker;
  private Callable<List<String>> reports;

  @Test
  void aRollOutGoesByStagesAndStopsWhenUnitsReportReverts() throws Exception {
    try (Mosquitto started = new Mosquitto(Files.createDirectory(folder.resolve("broker")))) {
      broker = started;
      reports = broker.watch("airguide/+/release");
      while (fleet.size() < UNITS) {
        fleet.add(new Vehicle("car-" + fleet.size()));
      }

      publish(2, 0);
      for (int percent : new int[] {10, 50, 100}) {
        operate(publisher -> publisher.rollOut(1, percent));
        int confirmed = prompt(1, 1).confirmed();
        assertThat((double) confirmed)
            .isCloseTo(
                UNITS * percent / 100.0,
                within(3 * Math.sqrt(UNITS * percent * (100 - percent)) / 100));
        System.out.printf("release 1 at %d%%: %d of %d units run it%n", percent, confirmed, UNITS);
      }

      publish(3, 25);
      FleetReport bad = prompt(2, 3);
      assertThat(new ReleaseRepository(repository).offers().get(0).percent)
          .as("it has been stopped")
          .isZero();
      assertThat(bad.reverted()).isBetween(3, 3 + UNITS / 50);
      assertThat(bad.commonestCause()).isEqualTo("it hung");
      assertThat(prompt(2, UNITS).reverted()).as("no more units try it").isEqualTo(bad.reverted());
      assertThat(tally(1).confirmed()).isEqualTo(UNITS);
      System.out.printf("release 2 at 25%%: stopped after %d reverts%n", bad.reverted());
    } finally {
      for (Vehicle vehicle : fleet) {
        vehicle.agent.close();
        vehicle.socket.close();
      }
    }
  }

  /**
   * Has the broker prompt every unit. The operator looks at the reports after each fiftieth of the
   * fleet.
   */
  private FleetReport prompt(long release, int stopAt) throws Exception {
    broker.publish("airguide/all/command", "check-update");
    int expected = reports.call().size();
    for (int i = 0; i < UNITS; i++) {
      fleet.get(i).obey();
      int sent = ++expected;
      if ((i + 1) % Math.max(1, UNITS / 50) == 0 || i == UNITS - 1) {
        Await.until("the reports have come", () -> reports.call().size() >= sent);
        if (tally(release).reverted() >= stopAt
            && new ReleaseRepository(repository).offers().get(0).percent > 0) {
          operate(publisher -> publisher.rollOut(release, 0));
        }
      }
    }
    return tally(release);
  }

  private FleetReport tally(long release) throws Exception {
    FleetReport report = new FleetReport(release);
    for (String line : reports.call()) {
      report.add(line);
    }
    return report;
  }

  /**
   * It speaks MQTT 3.1.1 by hand, as a thousand of Paho's clients would take thousands of threads.
   */
  private final class Vehicle implements Installer {
    final Socket socket = new Socket(InetAddress.getLoopbackAddress(), broker.port);
    final UpdateAgent agent;
    private final Path home;
    private final Map<Long, String> failures = new HashMap<>();
    private Path installed = running;

    Vehicle(String name) throws IOException {
      home = folder.resolve(name);
      Map<String, Object> own = new HashMap<>(settings);
      own.putAll(Map.of("home", home, "unit", name));
      agent =
          new UpdateAgent(
              new UpdateSettings(UpdateSettings.DECLARED.read(own, SettingValues.STRICT)),
              this,
              new UpdateContext(clocks, findings, () -> receiver, Optional::empty),
              List.of());
      socket.setSoTimeout(60_000);
      send(0x10, text("MQTT") + "\4\2\0\0" + text(name));
      assertThat(receive()).isEqualTo("\0\0");
      send(0x82, "\0\1" + text("airguide/all/command") + "\0");
      assertThat(receive()).isEqualTo("\0\1\0");
    }

    void obey() throws IOException {
      assertThat(receive()).endsWith("check-update");
      agent.check();
      agent.step();
      agent.step();
      UpdateStatus status = agent.status();
      send(
          0x31,
          text(UnitTopics.of(status.unit(), "release"))
              + new String(JsonPayloads.release(status), ISO_8859_1));
    }

    @Override
    public Optional<Path> running() {
      return Optional.of(installed);
    }

    @Override
    public boolean isOnTrial() {
      return false;
    }

    @Override
    public Map<Long, String> failed() {
      return failures;
    }

    @Override
    public boolean tryOut(long release) throws IOException {
      Path moved = Files.move(home.resolve("staged"), home.resolve("release-" + release));
      if (release == 2) {
        failures.put(release, "it hung");
      } else {
        installed = moved;
      }
      return true;
    }

    private String text(String value) {
      return "\0" + (char) value.length() + value;
    }

    private void send(int type, String body) throws IOException {
      int size = body.length();
      String length =
          size < 128 ? "" + (char) size : "" + (char) (128 | size % 128) + (char) (size / 128);
      socket.getOutputStream().write(((char) type + length + body).getBytes(ISO_8859_1));
    }

    private String receive() throws IOException {
      InputStream in = socket.getInputStream();
      return new String(in.readNBytes(in.readNBytes(2)[1]), ISO_8859_1);
    }
  }
}
