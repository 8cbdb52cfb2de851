package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.FileRepair;
import org.airguide.fixtures.MockServer;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.SeededGuide;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** File repair (3GPP TS 26.346 9.3), for any file and for the guide's own. */
class FileRepairTest {
  private static final Flow FILES = Flow.parse("udp://233.252.0.9:4000");
  private static final String TEXT = "0123456789abcdefghijABCDEFGHIJklmnopqrstKLMNO";
  private static final String CONTAINER = "Content-Type: application/simpleSymbolContainer";

  @TempDir Path folder;
  private final List<String> received = new CopyOnWriteArrayList<>();
  private OmaRig rig;

  @BeforeEach
  void start() throws IOException {
    rig = new OmaRig(folder).online().start();
    rig.receiver.subscribe(
        SessionRequest.flute(Session.anyOn(FILES)),
        object -> received.add(new String(object.open().readAllBytes(), UTF_8)));
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  private void offer(String times, String... urls) {
    String servers =
        Stream.of(urls)
            .map(url -> "<serviceURI> " + url + " </serviceURI>")
            .collect(Collectors.joining());
    rig.service(FileRepair.class)
        .offer(
            Session.of(FILES, 5),
            OmaBytes.bytes(
                "<associatedProcedureDescription><postFileRepair "
                    + times
                    + ">"
                    + servers
                    + "</postFileRepair></associatedProcedureDescription>"));
  }

  /**
   * Sends the text in blocks of three and two symbols of ten bytes, less the packets that hold
   * these.
   */
  private FluteSender sendWithout(UnaryOperator<OutgoingFile> change, String... lost)
      throws IOException {
    FluteSender table =
        rig.session(5).symbolLength(10).blockSymbols(3).tableLifetime(Duration.ofHours(1)).build();
    table.put(BigInteger.ONE, change.apply(OutgoingFile.of("a b&c.txt", OmaBytes.bytes(TEXT))));
    while (table.next(rig.now)) {
      String packet = ISO_8859_1.decode(table.datagram().duplicate()).toString();
      if (Stream.of(lost).noneMatch(packet::endsWith)) {
        rig.inject(FILES, table.datagram());
      }
    }
    rig.pass(Duration.ZERO);
    return table;
  }

  private void close(FluteSender sender) throws IOException {
    sender.closeSession();
    rig.inject(FILES, sender.datagram());
    rig.pass(Duration.ZERO);
  }

  @Test
  void onlyTheAbsentSymbolsAreAskedForAfterTheSessionClosesAndTheBackOffPasses()
      throws IOException {
    String container = "\0\2\0\0\0\1abcdefghijABCDEFGHIJ" + "\0\1\0\1\0\1KLMNO";
    try (MockServer server = new MockServer(call -> call.reply(200, container, CONTAINER))) {
      offer("offsetTime='10' randomTimePeriod='20'", server.url("/r"));
      close(sendWithout(file -> file.without("Content-MD5"), "abcdefghij", "ABCDEFGHIJ", "KLMNO"));
      rig.pass(Duration.ofSeconds(9));
      assertThat(server.calls()).isEmpty();
      rig.pass(Duration.ofSeconds(21));
      assertThat(server.calls())
          .extracting(MockServer.Call::target)
          .containsExactly("/r?fileURI=a%20b%26c.txt&SBN=0;ESI=1-2&SBN=1;ESI=1");
      assertThat(received).containsExactly(TEXT);
    }
  }

  @Test
  void aFileOfWhichNothingCameIsFetchedWholeEvenAfterItsTableExpires() throws IOException {
    try (MockServer server = new MockServer(call -> call.reply(200, TEXT))) {
      offer("offsetTime='7200'", server.url("/r"));
      sendWithout(file -> file, TEXT.split("(?<=\\G.{10})"));
      rig.pass(Duration.ofMinutes(1));
      rig.pass(Duration.ofHours(2));
      assertThat(server.calls())
          .singleElement()
          .extracting(MockServer.Call::target)
          .asString()
          .matches("/r\\?fileURI=a%20b%26c.txt&Content-MD5=[^&]+");
      assertThat(received).containsExactly(TEXT);
    }
  }

  @Test
  void whatTheCarouselCompletesInTimeCostsNoRequest() throws IOException {
    try (MockServer server = new MockServer(call -> call.reply(200, TEXT))) {
      offer("", server.url("/r"));
      FluteSender sender = sendWithout(file -> file, "KLMNO");
      rig.pass(Duration.ofSeconds(59));
      rig.send(FILES, sender);
      rig.pass(Duration.ofMinutes(10));
      assertThat(received).containsExactly(TEXT);
      assertThat(server.calls()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\0\1\0\11\0\0abcdefghij",
        "\0\1\0\1\0\1KL",
        "\0\1\0\0\0\0000123456789",
        "\0\1\0"
      })
  void aServerWhoseSymbolsAreOfNoUseGivesWayToAnother(String faulty) throws IOException {
    AtomicInteger calls = new AtomicInteger();
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    200, calls.getAndIncrement() == 0 ? faulty : "\0\1\0\1\0\1KLMNO", CONTAINER))) {
      offer("", server.url("/one"), server.url("/two"));
      close(sendWithout(file -> file, "KLMNO"));
      assertThat(server.calls())
          .extracting(call -> call.target().substring(0, 4))
          .containsExactlyInAnyOrder("/one", "/two");
      assertThat(received).containsExactly(TEXT);
      assertThat(rig.findings.codes()).contains("interaction.repair-failed");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 400})
  void wrongBytesOrARefusalDeliverNothingAndAreNotAskedForAgain(int status) throws IOException {
    try (MockServer server =
        new MockServer(call -> call.reply(status, "\0\1\0\1\0\1wrong", CONTAINER))) {
      offer("", server.url("/r"));
      close(sendWithout(file -> file, "KLMNO"));
      IntStream.range(0, 5).forEach(i -> rig.pass(Duration.ofMinutes(10)));
      assertThat(received).isEmpty();
      assertThat(server.calls()).hasSize(1);
    }
  }

  @Test
  void aFaultyProcedureIsAFinding() {
    offer("offsetTime='soon'", "http://127.0.0.1/");
    offer("", "ftp://127.0.0.1/");
    assertThat(rig.findings.codes())
        .containsExactly("interaction.bad-procedure", "interaction.bad-procedure");
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "raptor:10", "raptorq:10", "reed-solomon:10"})
  void theHeadEndsOwnProcedureMendsTheGuideBeforeAnyFragmentIsAskedFor(String fec)
      throws IOException {
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).fec(fec))
            .publish(new SeededGuide(40, 1, OmaRig.NOON, 1))) {
      // The same packets are lost in each pass, so that the carousel never makes up for them.
      AtomicLong lost = new AtomicLong();
      headEnd.round(
          datagram -> {
            int header = 4 * datagram.get(datagram.position() + 2);
            boolean passes =
                LoopbackHeadEnd.tsiOf(datagram) < 3
                    || datagram.remaining() < 1400
                    || (datagram.get(datagram.position() + header + 3) % 4 != 1
                        && (datagram.get(datagram.position() + header + 3) & 0xFF) < 48);
            lost.addAndGet(passes ? 0 : datagram.remaining());
            return passes;
          });
      assertThat(rig.completeness().isComplete()).isFalse();
      rig.pass(Duration.ZERO);
      rig.pass(Duration.ofSeconds(60));
      rig.pass(Duration.ofSeconds(30));
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(headEnd.queries)
          .isNotEmpty()
          .allMatch(query -> query.matches("/repair\\?fileURI=sgdu_.*&SBN=.*"));
      assertThat(headEnd.answeredBytes.get()).isLessThan(lost.get());
    }
  }
}
