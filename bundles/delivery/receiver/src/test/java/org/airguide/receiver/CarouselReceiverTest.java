package org.airguide.receiver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Finding;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.send.FluteSender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class CarouselReceiverTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final ReceiverClocks clocks = new ReceiverClocks();
  private final CarouselReceiver receiver =
      new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
  private final FakeBearer bearer = new FakeBearer();
  private final Log log = new Log();
  @TempDir Path folder;

  @BeforeEach
  void plugIn() {
    receiver.addFormat(bearer);
  }

  @AfterEach
  void stop() {
    receiver.close();
  }

  @Test
  void recognisesARecordingByItsContentGzippedOrNot() throws IOException {
    byte[] recording = FakeBearer.record(session(1, "a=one"), session(2, "b=two"));
    receiver.overhear(log);
    receiver.replay(Files.write(folder.resolve("x.xml"), recording));
    receiver.replay(Files.write(folder.resolve("y"), Compression.GZIP.compress(recording)));
    receiver.replay(new ByteArrayInputStream(recording), "pipe");
    assertThat(log.objects).containsExactly("a=one", "b=two", "a=one", "b=two", "a=one", "b=two");
    assertThat(log.events.get(log.events.size() - 1)).isEqualTo("idle");
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void runsOnTheRecordingsClockAndLeavesItFrozen() throws Exception {
    clocks.addHost(() -> Optional.of(Instant.parse("2030-01-01T00:00:00Z")));
    receiver.overhear(log);
    replay(session(1, "a=one", "b=two"));
    long elapsed = clocks.elapsedMillis();
    Thread.sleep(20);
    assertThat(log.objects).hasSize(2);
    assertThat(clocks.now()).contains(FakeBearer.START.plusSeconds(2));
    assertThat(clocks.elapsedMillis()).isEqualTo(elapsed);
  }

  @Test
  void handsOverAFolderInOrderAsItIsOnDisk() throws IOException {
    Files.createDirectories(folder.resolve("a"));
    Files.writeString(folder.resolve("b"), "2");
    Files.writeString(folder.resolve("a/z"), "1");
    Files.write(folder.resolve("c"), Compression.GZIP.compress(new byte[1]));
    Files.createSymbolicLink(folder.resolve("a/loop"), folder);
    receiver.overhear(log);
    receiver.replay(folder);
    receiver.replay(folder.resolve("b"));
    assertThat(log.objects).hasSize(4).startsWith("a/z=1", "b=2").endsWith("b=2");
    assertThat(log.objects.get(2)).startsWith("c=\u001f");
    assertThat(log.places).containsOnly(folder.toString());
    assertThat(findings.codes()).containsExactly("receiver.unreadable-file");
  }

  @Test
  void namesWhyASourceCannotBeRead() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty"));
    Path cut = Files.write(folder.resolve("cut"), Hex.bytes("1f8b0800"));
    assertThatThrownBy(() -> receiver.replay(folder.resolve("no")))
        .hasMessageEndingWith("no does not exist");
    assertThatThrownBy(() -> receiver.replay(empty)).hasMessageEndingWith("empty is empty");
    assertThatThrownBy(() -> receiver.replay(cut))
        .hasMessageEndingWith("cut: gzip data is cut short");
    assertThatThrownBy(() -> receiver.replay(new ByteArrayInputStream(new byte[9]), "pipe"))
        .hasMessage("pipe is no recording of a known kind");
  }

  @Test
  void givesAnObjectOnceToAListenerHoweverManyWaysItListens() throws IOException {
    receiver.overhear(log);
    receiver.subscribe(SessionRequest.flute(Session.anyOn(FakeBearer.GROUP)), log);
    receiver.subscribe(SessionRequest.flute(Session.of(FakeBearer.FLOW, 1)), log);
    FluteSender sender = session(1, "a=one");
    replay(sender, sender);
    assertThat(log.objects).containsExactly("a=one");
  }

  @Test
  void letsAListenerSubscribeFromItsCallbackInTimeForTheNextPacket() throws IOException {
    receiver.addBearer(bearer);
    Flow other = Flow.parse("udp://239.0.0.2:4000");
    receiver.subscribe(
        SessionRequest.flute(Session.of(FakeBearer.GROUP, 1)),
        object -> {
          receiver.subscribe(SessionRequest.flute(Session.anyOn(other)), log);
          receiver.execute(
              () ->
                  receiver.subscribe(
                      SessionRequest.alc(Session.of(FakeBearer.GROUP, 2), List.of()), log));
        });
    replay(
        session(1, "index=2"),
        FakeBearer.sender(FluteSender.builder(2).withoutFileTable(), "b=two"));
    assertThat(log.objects).containsExactly("-=two");
    assertThat(bearer.open).as("a recording joins no group").containsOnlyKeys(FakeBearer.GROUP);
  }

  @Test
  void repeatsAnObjectOnlyWhenAskedAgain() throws IOException {
    receiver.overhear(
        object -> {
          log.received(object);
          if (log.objects.size() == 1) {
            receiver.askAgain(Session.of(FakeBearer.GROUP, 1), BigInteger.ONE);
          }
        });
    FluteSender sender = session(1, "a=one");
    replay(sender, sender, sender);
    assertThat(log.objects).containsExactly("a=one", "a=one");
  }

  @Test
  void followsBearersAsTheyComeAndGo() throws Exception {
    Subscription subscription =
        receiver.subscribe(SessionRequest.flute(Session.anyOn(FakeBearer.GROUP)), log);
    receiver.addBearer(bearer);
    bearer.send(session(1, "a=one"));
    receiver.removeBearer(bearer);
    assertThat(bearer.open).isEmpty();
    FakeBearer second = new FakeBearer();
    receiver.addBearer(second);
    second.send(session(1, "a=one", "b=two"));
    receiver.drain();
    assertThat(log.objects).containsExactly("a=one", "b=two");
    assertThat(log.events).endsWith("idle");
    subscription.close();
    subscription.close();
    assertThat(second.open).isEmpty();
  }

  @Test
  void reportsAFlowThatNoBearerOpensAndTriesAgain() throws Exception {
    bearer.refusing = true;
    receiver.addBearer(bearer);
    receiver.subscribe(SessionRequest.flute(Session.anyOn(FakeBearer.GROUP)), log);
    assertThat(findings.all()).singleElement().asString().contains("air: no signal");
    bearer.refusing = false;
    while (bearer.open.isEmpty()) {
      Thread.sleep(20);
    }
  }

  @Test
  void makesListenersIdleByItselfOnALiveSource() throws Exception {
    receiver.addBearer(bearer);
    receiver.subscribe(SessionRequest.flute(Session.anyOn(FakeBearer.GROUP)), log);
    bearer.send(session(1, "a=one"));
    while (log.objects.isEmpty() || !log.events.get(log.events.size() - 1).equals("idle")) {
      Thread.sleep(20);
    }
    assertThat(log.events).endsWith("a=one", "idle");
  }

  @Test
  void survivesListenersAndTasksThatThrow() throws IOException {
    receiver.overhear(
        object -> {
          throw new IOException("disk full");
        });
    receiver.overhear(log);
    receiver.execute(
        () -> {
          throw new StackOverflowError();
        });
    replay(session(1, "a=one"));
    assertThat(log.objects).containsExactly("a=one");
    assertThat(findings.codes()).containsExactly("receiver.task-failed", "flute.listener-failed");
  }

  @Test
  void keepsReceivingWhileAListenerIsStuck() throws Exception {
    CountDownLatch stuck = new CountDownLatch(1);
    receiver.addBearer(bearer);
    receiver.subscribe(SessionRequest.flute(Session.anyOn(FakeBearer.GROUP)), log);
    receiver.execute(() -> assertThatCode(stuck::await).doesNotThrowAnyException());
    bearer.send(
        session(1, IntStream.range(0, 3000).mapToObj(i -> i + "=x").toArray(String[]::new)));
    stuck.countDown();
    receiver.drain();
    assertThat(log.objects).hasSize(3000).doesNotHaveDuplicates();
  }

  @Test
  void endsAReplayThatIsInterruptedWithWhatHadArrived() {
    Thread caller = Thread.currentThread();
    receiver.overhear(
        object -> {
          log.received(object);
          caller.interrupt();
        });
    assertThatThrownBy(() -> replay(session(1, "a=one", "b=two")))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(log.objects).containsExactly("a=one");
  }

  @Test
  void keepsTheDefaultForASettingThatCannotBeUsed() {
    ReceiverSettings settings =
        ReceiverSettings.from(
            Map.of(
                "limit.objects", "many", "limit.sessions", 7L, "limit.memory", 1, "spool", " /x "),
            findings);
    assertThat(settings.limits.objects()).isEqualTo(20_000);
    assertThat(settings.limits.sessions()).isEqualTo(7);
    assertThat(settings.spool).isEqualTo(Path.of("/x"));
    assertThat(findings.all())
        .extracting(Finding::detail)
        .satisfiesExactly(
            first -> assertThat(first).endsWith("the nearest is limit.memory.bytes"),
            second -> assertThat(second).startsWith("limit.objects must be"));
  }

  private static FluteSender session(long tsi, String... files) {
    return FakeBearer.sender(FluteSender.builder(tsi), files);
  }

  private void replay(FluteSender... rounds) throws IOException {
    receiver.replay(Files.write(folder.resolve("recording"), FakeBearer.record(rounds)));
  }

  private static final class Log implements ObjectListener {
    final List<String> objects = new CopyOnWriteArrayList<>();
    final List<String> events = new CopyOnWriteArrayList<>();
    final Set<String> places = ConcurrentHashMap.newKeySet();

    @Override
    public void received(ReceivedObject object) throws IOException {
      try (InputStream in = object.open()) {
        String text =
            object.address().entry().location().orElse("-")
                + "="
                + new String(in.readAllBytes(), ISO_8859_1);
        events.add(text);
        objects.add(text);
        places.add(object.address().place());
      }
    }

    @Override
    public void idle() {
      events.add("idle");
    }
  }
}
