package org.airguide.flute;

import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.close;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.round;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.base.bytes.Digests;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.send.Encoding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fuzzes a receiver with damaged packets, damaged FDTs, a failing spool, a late worker, listeners
 * that come and go, and a clock that jumps. Whatever happens, it must throw nothing, deliver
 * nothing that fails its digest, take a clean session afterwards, and leak nothing.
 */
class HostileAirTest {
  private static final int SEEDS = Integer.getInteger("airguide.flute.seeds", 100);
  private static final int FIRST_SEED = Integer.getInteger("airguide.flute.firstSeed", 0);
  private static final String[] VALUES = {
    "",
    "0",
    "1",
    "3",
    "6",
    "129",
    "-1",
    "65535",
    "65536",
    "4294967296",
    "9223372036854775807",
    "gzip",
    "&#0;",
    "AAAA"
  };

  @TempDir Path folder;
  private SplittableRandom random = new SplittableRandom(0);
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private double spoolFailures;

  @Test
  void survives() throws IOException {
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      random = new SplittableRandom(seed);
      try (FolderSpool spool = seed % 2 == 0 ? FolderSpool.in(folder) : FolderSpool.temporary()) {
        attack(spool);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private void attack(FolderSpool spool) throws IOException {
    Limits limits =
        Limits.DEFAULT
            .withMemoryBytes(1 << random.nextInt(16, 20))
            .withSpoolBytes(1 << random.nextInt(16, 22))
            .withObjects(random.nextInt(8, 200))
            .withSessions(random.nextInt(2, 9));
    spoolFailures = 0;
    FluteRig rig =
        new FluteRig(builder -> builder.limits(limits).spool(failing(spool)).worker(jobs::add));
    spoolFailures = random.nextInt(3) == 0 ? 0.02 : 0;
    List<Subscription> subscriptions = new ArrayList<>();
    double damage = random.nextDouble(0.3) * random.nextDouble();
    for (int senders = 0; senders < 3; senders++) {
      FluteSender sender = sender();
      for (int rounds = 0; rounds < 2; rounds++) {
        for (byte[] packet : round(sender, rig.now())) {
          if (random.nextInt(8) > 0) {
            rig.send(random.nextDouble() < damage ? damage(packet) : packet);
          }
          meddle(rig, subscriptions);
        }
      }
    }
    spoolFailures = 0;
    work(Integer.MAX_VALUE);
    rig.heard.objects.forEach(HostileAirTest::checkDigest);
    takesACleanSession(rig);
    rig.close();
    work(Integer.MAX_VALUE);
    assertThat(rig.findings.all())
        .noneMatch(finding -> finding.code().equals(FluteFinding.LISTENER))
        .noneMatch(finding -> finding.detail().contains("FEC decoding failed"));
    assertThat(rig.receiver)
        .extracting(
            "resources.storage.usedPages", "services.limiter.count", "services.limiter.weight")
        .containsExactly(0L, 0, 0L);
    if (!spool.isDurable()) {
      assertThat(rig.receiver).extracting("resources.storage.spoolUsed").isEqualTo(0L);
      assertThat(spool.names()).isEmpty();
    }
  }

  private FluteSender sender() {
    List<FecScheme> schemes = new ArrayList<>(FecSchemes.all());
    schemes.add(FecSchemes.raptorQ(5000));
    FluteSender.Builder settings =
        FluteSender.builder(1)
            .symbolLength(random.nextBoolean() ? 1400 : random.nextInt(200, 3000))
            .blockSymbols(random.nextInt(1, 60))
            .fec(schemes.get(random.nextInt(schemes.size())), random.nextInt(50))
            .interleave(random.nextInt(1, 20))
            .tableInterval(30)
            .tableLifetime(Duration.ofSeconds(random.nextInt(2, 100)));
    if (random.nextBoolean()) {
      settings.tableFec(FecSchemes.noCode());
    }
    FluteSender sender = (random.nextBoolean() ? settings : settings.withoutExtFti()).build();
    for (int i = random.nextInt(8); i >= 0; i--) {
      // Few lengths and seeds, so that senders agree on some files and clash on others.
      byte[] content =
          AlcPackets.random(
              random.nextInt(2), new int[] {0, 10, 3000, 30_000, 90_000}[random.nextInt(5)]);
      OutgoingFile file =
          OutgoingFile.of("f" + i, content, random.nextInt(4) == 0 ? Encoding.GZIP : Encoding.NONE);
      sender.add(random.nextInt(4) == 0 ? file.without("Content-MD5") : file);
    }
    return sender;
  }

  private byte[] damage(byte[] packet) {
    byte[] damaged = packet.clone();
    int at = random.nextInt(Math.min(packet.length, random.nextInt(4) == 0 ? packet.length : 48));
    switch (random.nextInt(7)) {
      case 0 -> damaged = Arrays.copyOf(packet, at);
      case 1 -> damaged = Arrays.copyOf(packet, packet.length + random.nextInt(4000));
      case 2 -> damaged[at] = (byte) new int[] {0, 1, 0x7F, 0x80, 0xFF}[random.nextInt(5)];
      case 3 -> damaged[at] = (byte) random.nextInt(256);
      case 4 -> damaged = forgedTable();
      default -> damaged[at] ^= (byte) (1 << random.nextInt(8));
    }
    return damaged;
  }

  private byte[] forgedTable() {
    StringBuilder attributes = new StringBuilder();
    for (String name :
        List.of(
            "Content-Length",
            "Transfer-Length",
            "Content-Encoding",
            "Content-MD5",
            "FEC-OTI-FEC-Encoding-ID",
            "FEC-OTI-Encoding-Symbol-Length",
            "FEC-OTI-Maximum-Source-Block-Length",
            "FEC-OTI-Max-Number-of-Encoding-Symbols",
            "FEC-OTI-Scheme-Specific-Info")) {
      if (random.nextInt(3) > 0) {
        attributes
            .append(name)
            .append("='")
            .append(VALUES[random.nextInt(VALUES.length)])
            .append("' ");
      }
    }
    return table(
        random.nextInt(3),
        random.nextInt(999),
        "",
        file(random.nextInt(9), "x", attributes.toString()));
  }

  private void meddle(FluteRig rig, List<Subscription> subscriptions) {
    switch (random.nextInt(400)) {
      case 0 -> subscriptions.add(rig.listen(new RecordingListener()));
      case 1 ->
          subscriptions.add(
              rig.receiver.subscribe(
                  SessionRequest.alc(Session.of(FLOW, 1), List.of()), new RecordingListener()));
      case 2 -> subscriptions.forEach(Subscription::close);
      case 3 -> rig.receiver.askAgain(Session.anyOn(FLOW), BigInteger.valueOf(random.nextInt(9)));
      case 4 -> rig.send(close());
      case 5, 6, 7, 8 -> rig.pass(random.nextInt(15));
      case 9 -> rig.receiver.advance(0, Optional.empty());
      default -> work(random.nextInt(10) == 0 ? random.nextInt(20) : 0);
    }
  }

  private void takesACleanSession(FluteRig rig) {
    rig.pass(1000);
    work(Integer.MAX_VALUE);
    rig.heard.objects.clear();
    int earlier = rig.findings.all().size();
    FluteSender sender = FluteSender.builder(1).build();
    sender.add(OutgoingFile.of("clean", utf8("still here")));
    for (int rounds = 0; rounds < 2; rounds++) {
      rig.send(round(sender, rig.now()));
      work(Integer.MAX_VALUE);
    }
    assertThat(rig.heard.texts())
        .filteredOn(text -> text.startsWith("clean"))
        .as("%s", rig.findings.all().stream().skip(earlier).toList())
        .containsExactly("clean=still here");
  }

  private void work(int most) {
    for (int done = 0; done < most && !jobs.isEmpty(); done++) {
      jobs.remove().run();
    }
  }

  private static void checkDigest(RecordingListener.Item item) {
    FileEntry entry = item.address().entry();
    Optional<String> digest =
        entry.attribute("Content-MD5").filter(text -> text.matches("[\\w+/]{22}=="));
    if (digest.isPresent() && entry.attribute("Content-Encoding").isEmpty()) {
      assertThat(Digests.md5().digest(item.bytes()))
          .isEqualTo(Base64.getDecoder().decode(digest.get()));
    }
  }

  /** A spool whose writes fail now and then, as on a full disk. */
  private Spool failing(Spool real) {
    return (Spool)
        Proxy.newProxyInstance(
            Spool.class.getClassLoader(),
            new Class<?>[] {Spool.class},
            (proxy, method, arguments) -> {
              if (method.getName().matches("write|sync|replace")
                  && random.nextDouble() < spoolFailures) {
                throw new IOException("no space left on device");
              }
              try {
                return method.getName().equals("sync") ? null : method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
