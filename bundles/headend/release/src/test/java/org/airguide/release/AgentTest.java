package org.airguide.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.update.UpdateStatus;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.MockServer;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.LossyChannel;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.Test;

class AgentTest extends UpdateRig {
  private void assertInstalled(long release, int driver) throws IOException {
    Path expected = release("expected", driver);
    assertThat(agent().status().running()).as(findings.all().toString()).isEqualTo(release);
    for (String file :
        List.of(
            "launcher.jar",
            "config.json",
            "bundles.list",
            "bundles/base.jar",
            "bundles/driver.jar")) {
      assertThat(running.resolve(file)).hasSameBinaryContentAs(expected.resolve(file));
    }
  }

  private HttpReply served(MockServer.Call call) throws IOException {
    return new RepositoryCarousel(repository)
        .answer(new HttpQuery("GET", call.target(), call.headers, new byte[0], START));
  }

  @Test
  void fetchesOnlyWhatItLacksAndResumesAfterARestart() throws IOException {
    publish(2, 100);
    try (MockServer server =
        new MockServer(
            call -> {
              HttpReply reply = served(call);
              if (call.target().endsWith("driver.jar") && reply.status() == 200) {
                call.write(
                    "HTTP/1.1 200 OK\r\nContent-Length: " + reply.body().length + "\r\n\r\n");
                call.socket.getOutputStream().write(reply.body(), 0, 20_000);
                call.socket.close();
              } else {
                call.reply(
                    reply.status(),
                    reply.body(),
                    "Content-Range: " + reply.headers().get("Content-Range"));
              }
            })) {
      settings.put("sources", server.url(""));
      assertThat(check().state()).isEqualTo(UpdateStatus.State.DOWNLOADING);
      restart();
      check();

      assertInstalled(1, 2);
      assertThat(server.calls())
          .filteredOn(call -> call.target().contains("/files/"))
          .extracting(
              call -> call.target().replaceFirst(".*-", "") + " " + call.headers.get("Range"))
          .containsExactly("driver.jar null", "driver.jar bytes=20000-");
    }
  }

  @Test
  void takesAReleaseFromALossyCarouselAfterAForgedOne() throws Exception {
    Flow flow = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");
    List<DatagramSink> sinks = new CopyOnWriteArrayList<>();
    receiver.addBearer(
        new Bearer() {
          @Override
          public String name() {
            return "test";
          }

          @Override
          public Subscription open(Flow wanted, DatagramSink sink) {
            sinks.add(sink);
            return () -> sinks.remove(sink);
          }
        });
    settings.put("sources", flow.fromAnySource().toString());
    publish(2, 100);
    operate(publisher -> publisher.rotate(RoleMetadata.TARGETS, SignatureScheme.ECDSA, 0, 0));
    agent();
    LossyChannel air = new LossyChannel(7, sinks.get(0)).loss(0.2);
    byte[] sound = Files.readAllBytes(driverFile(2));
    Files.write(driverFile(2), new byte[sound.length]);

    for (int round = 0; round < 60 && tried.isEmpty(); round++) {
      if (findings.codes().contains("update.changed-byte")) {
        Files.write(driverFile(2), sound);
      }
      for (FluteSender sender : senders(flow, round)) {
        while (sender.next(START)) {
          air.accept(flow, sender.datagram());
        }
      }
      receiver.drain();
      elapsed.addAndGet(5000);
      agent().step();
      agent().step();
    }

    assertThat(findings.codes()).contains("update.changed-byte");
    assertInstalled(1, 2);
  }

  private Collection<FluteSender> senders(Flow flow, int round) throws IOException {
    Map<Session, FluteSender> senders = new LinkedHashMap<>();
    new RepositoryCarousel(repository)
        .addTo(
            new CarouselSink() {
              @Override
              public void open(Session session, Map<String, String> attributes) {}

              @Override
              public void add(CarouselObject object) {
                senders
                    .computeIfAbsent(
                        object.session(),
                        session ->
                            FluteSender.builder(session.tsi().orElseThrow())
                                .firstInstanceId(round)
                                .build())
                    .put(
                        BigInteger.valueOf(object.toi()),
                        OutgoingFile.of(object.location(), object.content()));
              }
            },
            flow);
    return senders.values();
  }

  @Test
  void noticesAStickWithoutBeingAskedAndWaitsForTheTimeOfDay() throws IOException {
    publish(2, 100);
    settings.put("sources", folder.resolve("stick").toString());
    agent().step();
    now = Optional.empty();
    Files.move(repository, folder.resolve("stick"));
    agent().step();
    assertThat(agent().status().detail()).contains("time of day");

    now = Optional.of(START);
    agent().step();
    agent().step();

    assertInstalled(1, 2);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void waitsForTheHostAndNeedsNoSourceByThen() throws IOException {
    publish(2, 100);
    vetoes.add(release -> Optional.of("not while driving"));
    assertThat(check().state()).isEqualTo(UpdateStatus.State.STAGED);
    assertThat(check().detail()).isEqualTo("not while driving");
    vetoes.set(0, release -> Optional.of(Integer.toString(1 / tried.size())));
    assertThat(check().detail()).contains("a veto failed");

    DurableFiles.deleteTree(repository);
    vetoes.clear();
    check();

    assertInstalled(1, 2);
  }

  @Test
  void aReleaseThatWasStoppedOrHasExpiredWhileItWaitedIsNotApplied() throws IOException {
    publish(2, 100);
    vetoes.add(release -> Optional.of("not while driving"));
    check();
    operate(publisher -> publisher.rollOut(1, 0));
    assertThat(check().state()).isEqualTo(UpdateStatus.State.IDLE);
    assertThat(folder.resolve("home/staged")).doesNotExist();

    operate(publisher -> publisher.rollOut(1, 100));
    assertThat(check().state()).isEqualTo(UpdateStatus.State.STAGED);
    vetoes.clear();
    now = Optional.of(START.plus(Duration.ofDays(8)));
    agent().step();

    assertThat(tried).isEmpty();
    assertThat(findings.codes()).containsExactly("update.expired");
  }

  @Test
  void aFailedReleaseIsPassedOverForTheOneBeforeOrAfter() throws IOException {
    publish(2, 100);
    publish(3, 99);
    failed.put(2L, "it hung");
    check();
    check();
    assertInstalled(1, 2);
    assertThat(findings.codes()).containsExactly("update.reverted");

    publish(4, 100);
    check();
    assertThat(tried).containsExactly(1L, 3L);
    assertThat(new ReleaseRepository(repository).offers())
        .extracting(offer -> offer.number)
        .containsExactly(3L);
  }

  @Test
  void aUnitThatSleptThroughRotationsOfEveryRoleCatchesUp() throws IOException {
    check();
    for (String role : RepositoryPublisher.ROLES) {
      operate(publisher -> publisher.rotate(role, SignatureScheme.ECDSA, 3, 0));
    }
    publish(2, 100);
    check();

    assertInstalled(1, 2);
  }

  @Test
  void rotatingAStolenTimestampKeyUndoesAVersionThatWasRaisedOutOfReach() throws IOException {
    ReleaseRepository sound = new ReleaseRepository(repository);
    forge(sound.timestamp, signed -> signed.with("version", Long.MAX_VALUE), sound.root.signed);
    check();
    forge(sound.timestamp, signed -> signed, sound.root.signed);
    publish(2, 100);
    assertThat(check().running()).isZero();

    operate(publisher -> publisher.rotate(RoleMetadata.TIMESTAMP, SignatureScheme.ED25519, 0, 0));
    check();

    assertInstalled(1, 2);
  }

  @Test
  void aRollOutReachesItsShareAndKeepsWhomItHad() throws IOException {
    publish(2, 0);
    Set<String> reached = Set.of();
    for (int percent : List.of(0, 1, 10, 50, 100)) {
      operate(publisher -> publisher.rollOut(1, percent));
      ReleaseOffer offer = new ReleaseRepository(repository).offers().get(0);
      Set<String> units =
          IntStream.range(0, 10_000)
              .mapToObj(unit -> "unit" + unit)
              .filter(offer::reaches)
              .collect(Collectors.toSet());

      assertThat(units.containsAll(reached)).isTrue();
      assertThat(units.size()).isBetween(percent * 90, percent * 110);
      reached = units;
    }
  }
}
