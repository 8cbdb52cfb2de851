package org.airguide.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.notification.Notification;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.FolderSpool;
import org.airguide.flute.Limits;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.notification.NotificationService;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;
import org.airguide.store.GuideStore;
import org.airguide.store.StoreException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each default limit, at its value and one past it, within the heap that the POM allows. */
@ParameterizedClass
@ValueSource(ints = {0, 1})
class LimitsTest {
  private static final int MIB = 1 << 20;
  private static final int SYMBOL = 32_768;

  @Parameter int excess;
  @TempDir Path folder;
  private final RecordedFindings findings = new RecordedFindings();
  private final List<Long> lengths = new CopyOnWriteArrayList<>();
  private SoakReceiver soakReceiver;

  @BeforeEach
  void start() throws IOException {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(32 * MIB);
    soakReceiver = new SoakReceiver(folder, findings);
    soakReceiver.setTime(RollingHeadEnd.START);
  }

  @AfterEach
  void stop() throws IOException {
    soakReceiver.close();
  }

  /** Only its first packet is sent, as a length is judged at once. */
  @Test
  void anObjectOfFourGibibytes() throws IOException {
    Limits roomy = Limits.DEFAULT.withSpoolBytes(8L << 30);
    try (FluteReceiver receiver =
        FluteReceiver.builder(findings)
            .limits(roomy)
            .spool(FolderSpool.in(folder.resolve("roomy")))
            .build()) {
      receiver.overhear(object -> {});
      receiver.acceptRecorded(RollingHeadEnd.FLOW, packet(1, 1, (4L << 30) + excess, 0, SYMBOL));
      assertVerdict("4294967296");
    }
  }

  @Test
  void aSpoolOf256Mebibytes() {
    listen();
    sendPlain(256L * MIB + excess);
    assertVerdict("268435456");
    assertThat(lengths).hasSize(1 - excess);
  }

  @Test
  void fourMebibytesAreReassembledBeforeAnythingIsSpooled() throws IOException {
    listen();
    int objects = 4 * MIB / SYMBOL - 1 + 2 * excess;
    for (int toi = 1; toi <= objects; toi++) {
      soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, toi, SYMBOL + 1, 0, SYMBOL));
    }
    soakReceiver.settle();
    try (Stream<Path> spooled = Files.list(folder.resolve("spool"))) {
      assertThat(spooled.anyMatch(file -> file.toString().endsWith(".part"))).isEqualTo(excess > 0);
    }
    for (int toi = 1; toi <= objects; toi++) {
      soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, toi, SYMBOL + 1, 1, SYMBOL));
    }
    soakReceiver.settle();
    assertThat(lengths).hasSize(objects);
  }

  @Test
  void openSessions() {
    listen();
    IntStream.rangeClosed(1, 256 + excess)
        .forEach(tsi -> soakReceiver.inject(RollingHeadEnd.FLOW, packet(tsi, 1, 2, 0, 1)));
    assertVerdict("256");
  }

  /**
   * In this heap the records' quarter of it binds before the default count, so a lower one is set.
   */
  @Test
  void objectsInFlight() {
    try (FluteReceiver receiver =
        FluteReceiver.builder(findings).limits(Limits.DEFAULT.withObjects(500)).build()) {
      receiver.subscribe(
          SessionRequest.alc(Session.anyOn(RollingHeadEnd.FLOW), List.of()), object -> {});
      IntStream.rangeClosed(1, 500 + excess)
          .forEach(toi -> receiver.accept(RollingHeadEnd.FLOW, packet(1, toi, 2, 0, 1)));
      assertVerdict("500");
    }
    listen();
    IntStream.rangeClosed(1, 20_000 + excess)
        .forEach(toi -> soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, toi, 2, 0, 1)));
    soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, 20_000, 2, 1, 1));
    soakReceiver.settle();
    assertThat(lengths).containsExactly(2L);
  }

  @Test
  void aDescriptorOf64MebibytesOnceInflated() throws IOException {
    String start =
        "<ServiceGuideDeliveryDescriptor id='d' version='1'><DescriptorEntry><ServiceGuideDeliveryUnit><Fragment id='s' version='1' transportID='1'/></ServiceGuideDeliveryUnit></DescriptorEntry>";
    sendFile(
        padded(start, "</ServiceGuideDeliveryDescriptor>"), "application/vnd.oma.bcast.sgdd+xml");
    assertThat(soakReceiver.ask(GuideView::completeness).declared()).isEqualTo(1 - excess);
    assertVerdict("67108864");
  }

  @Test
  void aFileTableOf64MebibytesOnceInflated() throws IOException {
    soakReceiver.receiver.subscribe(
        SessionRequest.flute(Session.anyOn(RollingHeadEnd.FLOW)),
        object -> lengths.add(object.length()));
    soakReceiver.settle();
    byte[] table =
        padded(
            "<FDT-Instance Expires='4200000000'>",
            "<File TOI='1' Content-Location='a'/></FDT-Instance>");
    for (int at = 0; at < table.length; at += SYMBOL) {
      ByteBuffer packet =
          header(1, 0, table.length, SYMBOL, 0xC010_0001, 0xC103_0000).putInt(at / SYMBOL);
      soakReceiver.inject(
          RollingHeadEnd.FLOW, packet.put(table, at, Math.min(SYMBOL, table.length - at)).flip());
    }
    soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, 1, 1, 0, 1));
    assertVerdict("67108864");
    assertThat(lengths).hasSize(1 - excess);
  }

  @Test
  void aFragmentOfOneMebibyte() throws IOException {
    String frame =
        "<Service id='s' version='1'><Name>N</Name><Description>%s</Description></Service>";
    // Its two bytes of encoding and type count, and make up for the placeholder.
    sendFragment(frame.formatted("x".repeat(MIB - frame.length() + excess)));
    assertVerdict("1048576");
  }

  @Test
  void aNotificationOf64Kibibytes() {
    String frame =
        "<NotificationMessage id='a' version='1' notificationType='0' eventType='1'><Title>%s</Title></NotificationMessage>";
    byte[] message =
        frame.formatted("x".repeat(65_536 - frame.length() + 2 + excess)).getBytes(UTF_8);
    try (NotificationService service =
        new NotificationService(
            new NotificationSettings(Map.of(), SettingValues.STRICT),
            soakReceiver.receiver,
            soakReceiver.clocks,
            findings)) {
      service.offer(message, Notification.Path.HOST, "host", false);
      assertThat(service.alerts()).hasSize(1 - excess);
      assertVerdict("65536");
    }
  }

  @Test
  void xmlThatIs64Deep() throws IOException {
    sendFragment(
        "<Service id='s' version='1'>"
            + "<a>".repeat(63 + excess)
            + "</a>".repeat(63 + excess)
            + "</Service>");
    assertVerdict("64");
  }

  @Test
  void aStoreOf512Mebibytes() throws IOException {
    soakReceiver.close();
    soakReceiver = new SoakReceiver(null, findings);
    try (GuideStore store =
        GuideStore.open(folder.resolve("store"), GuideStore.DEFAULT_LIMIT, findings)) {
      // With its pages' headers, each picture takes just under 1 MiB.
      for (int picture = 0; picture < 511 + 2 * excess; picture++) {
        store.writer().keepPicture("origin", picture + ".png", new byte[MIB - 1024]);
        store.writer().commit();
      }
      assertThat(excess).isZero();
    } catch (StoreException e) {
      assertThat(excess).isOne();
      assertThat(e).hasMessageContaining("full");
    }
    assertThat(Files.size(folder.resolve("store/guide.db")))
        .isBetween(511L * MIB - MIB / 2, 512L * MIB);
  }

  /** Past the limit there is a finding that names it, and at the limit none. */
  private void assertVerdict(String limit) {
    soakReceiver.settle();
    if (excess == 0) {
      assertThat(findings.all()).isEmpty();
    } else {
      assertThat(findings.all())
          .anySatisfy(finding -> assertThat(finding.detail()).contains("limit", limit));
    }
  }

  private void listen() {
    soakReceiver.receiver.subscribe(
        SessionRequest.alc(Session.anyOn(RollingHeadEnd.FLOW), List.of()),
        object -> lengths.add(object.length()));
    soakReceiver.settle();
  }

  private void sendPlain(long length) {
    for (int symbol = 0; (long) symbol * SYMBOL < length; symbol++) {
      soakReceiver.inject(RollingHeadEnd.FLOW, packet(1, 1, length, symbol, SYMBOL));
    }
  }

  private void sendFragment(String xml) throws IOException {
    SgduEntry entry = new SgduEntry(1, 1, SgduEntry.Body.XML, xml.getBytes(UTF_8));
    sendFile(SgduLayout.PUBLISHED.write(List.of(entry)), "application/vnd.oma.bcast.sgdu");
    assertThat(soakReceiver.<List<Service>>ask(view -> view.services(Viewer.ANYONE)))
        .hasSize(1 - excess);
  }

  private void sendFile(byte[] content, String type) throws IOException {
    FluteSender sender = FluteSender.builder(1).build();
    sender.add(OutgoingFile.of("file", content).withType(type));
    while (sender.next(RollingHeadEnd.START)) {
      soakReceiver.inject(RollingHeadEnd.FLOW, sender.datagram());
    }
    soakReceiver.settle();
  }

  /** A gzipped document of 64 MiB and the excess, most of it filler. */
  private byte[] padded(String start, String end) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (Writer out = new OutputStreamWriter(new GZIPOutputStream(packed), UTF_8)) {
      int room = 64 * MIB + excess - start.length() - end.length();
      out.write(start + " ".repeat(room % 1024));
      String filler = "<x>" + " ".repeat(1017) + "</x>";
      for (int i = 0; i < room / 1024; i++) {
        out.write(filler);
      }
      out.write(end);
    }
    return packed.toByteArray();
  }

  /** A symbol of zeros in Compact No-Code (RFC 5445). */
  private static ByteBuffer packet(int tsi, int toi, long length, int symbol, int symbolLength) {
    int size = (int) Math.min(symbolLength, length - (long) symbol * symbolLength);
    return header(tsi, toi, length, symbolLength).putInt(symbol).put(new byte[size]).flip();
  }

  /** LCT with EXT_FTI (RFC 5651, RFC 5775), and further extensions of one word each. */
  private static ByteBuffer header(
      int tsi, int toi, long length, int symbolLength, int... extensions) {
    ByteBuffer packet =
        ByteBuffer.allocate(64 + symbolLength).putInt(0x10A0_0000 | 8 + extensions.length << 8);
    packet
        .putInt(0)
        .putInt(tsi)
        .putInt(toi)
        .putLong(0x4004L << 48 | length)
        .putInt(symbolLength)
        .putInt(65_535);
    IntStream.of(extensions).forEach(packet::putInt);
    return packet;
  }
}
