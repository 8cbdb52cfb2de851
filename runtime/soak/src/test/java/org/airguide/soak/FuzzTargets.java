package org.airguide.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.WebAddress;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.inspect.TreeSink;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.notification.Notification;
import org.airguide.atsc3.Atsc3Describer;
import org.airguide.atsc3.alp.AlpFormat;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.ip.AlpReader;
import org.airguide.base.ip.IpReader;
import org.airguide.base.mime.HttpEntity;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.si.DvbText;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.Pem;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.bcmcs.hdlc.HdlcFormat;
import org.airguide.capture.CaptureFormat;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.notification.NotificationServer;
import org.airguide.headend.server.BackEndEndpoint;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.http.DeliveryList;
import org.airguide.ipdc.model.EsgFragmentValidator;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.mbms.MbmsDescriber;
import org.airguide.mqtt.JsonPayloads;
import org.airguide.notification.NotificationService;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.fragment.FragmentValidator;
import org.airguide.oma.sgdu.Sgdu;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.writers.oma.OmaWriter;

/**
 * The fuzz targets: each public method here feeds bytes to some parsers. A refusal is an {@link
 * IOException}. Anything else that is thrown is a fault, also where a guard turns it into a
 * finding.
 */
public final class FuzzTargets {
  static final CaughtExceptions FINDINGS = new CaughtExceptions();
  private static final int LIMIT = 1 << 20;

  static final TreeSink OUTLINE =
      new TreeSink() {
        @Override
        public void open(String name, Map<String, String> attributes, String text) {}

        @Override
        public void close() {}
      };

  private FuzzTargets() {}

  public static void xml(byte[] input) throws IOException {
    XmlReader.rootOf(input);
    XmlElement root = new XmlReader().document(input);
    XmlWriter.document(root);
  }

  public static void text(byte[] input) {
    String text = new String(input, UTF_8);
    XmlValues.time(text);
    XmlValues.duration(text, Duration.ofSeconds(1));
    Pem.key(text.getBytes(UTF_8));
    DvbText.decode(input);
    List<Callable<?>> parsers =
        List.of(
            () -> ValueExplorer.visit(Sdp.parse(text)),
            () -> FormEncoding.parse(text),
            () -> Flow.parse(text),
            () -> EntryPoint.parse(text),
            () -> WebAddress.fromAir(text));
    for (Callable<?> parser : parsers) {
      try {
        parser.call();
      } catch (IOException | IllegalArgumentException refused) {
        // An address is refused with the second of these.
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    }
  }

  public static void settings(byte[] input) throws IOException {
    SettingsInputs.readSettings(input);
  }

  public static void credentials(byte[] input) throws IOException {
    SettingsInputs.readCredentials(input);
  }

  public static void mime(byte[] input) throws IOException {
    if (!Multipart.startsLikeMultipart(input)) {
      HttpEntity.read(() -> stream(input)).bytes();
    }
    for (MimePart part : Multipart.read(() -> stream(input)).parts()) {
      part.bytes();
    }
  }

  /** LCT, ALC, file tables, content encodings and every FEC decoder. */
  public static void flute(byte[] input) {
    try (FluteReceiver receiver = FluteReceiver.builder(FINDINGS).worker(Runnable::run).build()) {
      receiver.overhear(
          object -> {
            try (InputStream in = object.open()) {
              in.readNBytes(LIMIT);
            }
          });
      FuzzSeeds.split(input)
          .forEach(
              datagram -> receiver.acceptRecorded(RollingHeadEnd.FLOW, ByteBuffer.wrap(datagram)));
      receiver.endRecording();
    }
  }

  public static void capture(byte[] input) throws IOException {
    replay(new CaptureFormat(FINDINGS), input);
  }

  public static void transportStream(byte[] input) throws IOException {
    replay(new TransportStreamFormat(FINDINGS, Map.of()), input);
  }

  /** Tables, MPE and MPE-FEC. Each section gets its CRC mended, or no change would get past it. */
  public static void sections(byte[] input) throws IOException {
    ByteBuffer all = ByteBuffer.wrap(input.clone());
    for (int at = 0; at + 3 <= input.length; ) {
      int end = at + 3 + (all.getShort(at + 1) & 0xFFF);
      int crc = -1;
      for (int i = at; i < end - 4 && end <= input.length; i++) {
        crc ^= input[i] << 24;
        for (int bit = 0; bit < 8; bit++) {
          crc = crc << 1 ^ (crc >> 31 & 0x04C11DB7);
        }
      }
      if (end <= input.length && end - at > 8) {
        all.putInt(end - 4, crc);
      }
      at = end;
    }
    transportStream(all.array());
  }

  /** DVB SI and PSIP, into a guide that is then asked everything. */
  public static void tables(byte[] input) throws IOException {
    TableInputs.receive(input);
  }

  public static void alp(byte[] input) throws IOException {
    replay(new AlpFormat(FINDINGS), input);
  }

  /** Compressed packets, and description tables in the parts that start with a zero. */
  public static void rohc(byte[] input) {
    IpReader ip = new IpReader(FINDINGS, "fuzz", (flow, payload) -> {});
    AlpReader alp = new AlpReader(FINDINGS, "fuzz", packet -> ip.read(packet, 0), (type, in) -> {});
    for (byte[] part : FuzzSeeds.split(input)) {
      int length = Math.min(part.length, 2047);
      ByteWriter packet = new ByteWriter();
      if (length > 1 && part[0] == 0) {
        packet.u16(0x8000 | length - 1).u8(2).u32(0xFFFF000FL).bytes(part, 1, length - 1);
      } else {
        packet.u16(0x4000 | length).bytes(part, 0, length);
      }
      alp.read(packet.buffer());
    }
  }

  public static void hdlc(byte[] input) throws IOException {
    replay(new HdlcFormat(FINDINGS), input);
  }

  public static void atscSignalling(byte[] input) throws IOException {
    describe(new Atsc3Describer(), input);
  }

  /** CertificationData, a signed table or package, or in DER a certificate or a signature. */
  public static void atscSignature(byte[] input) throws Exception {
    AlertInputs.verify(input);
  }

  /** A CAP alert at a head-end, for each form on air. */
  public static void capGateway(byte[] input) throws IOException {
    AlertInputs.send(input);
  }

  public static void mbmsAnnouncement(byte[] input) throws IOException {
    describe(new MbmsDescriber(), input);
  }

  public static void omaUnit(byte[] input) throws IOException {
    Optional<Sgdu> sgdu =
        SgduLayout.open(
            new BufferedInputStream(stream(input)), EnumSet.allOf(SgduLayout.class), LIMIT);
    if (sgdu.isPresent()) {
      sgdu.get()
          .read(
              new Sgdu.Entries() {
                @Override
                public void take(SgduEntry entry) {}

                @Override
                public void skipped(long transportId, String cause) {}
              });
    }
  }

  public static void omaFragment(byte[] input) throws IOException {
    Fragment fragment = FragmentTypes.decode(record(input), new XmlReader());
    FragmentValidator.check(fragment, fault -> {});
    ValueExplorer.visit(fragment);
  }

  public static void ipdcFragment(byte[] input) throws IOException {
    Fragment fragment = EsgTypes.decode(record(input), new XmlReader());
    EsgFragmentValidator.check(fragment, fault -> {});
    ValueExplorer.visit(fragment);
  }

  public static void ipdcContainer(byte[] input) throws IOException {
    EsgContainer container = EsgContainer.read(() -> stream(input));
    container.forEach(LIMIT, fragment -> {});
    container.init();
    container.partitions();
  }

  public static void ipdcLists(byte[] input) throws IOException {
    if (XmlReader.startsLikeXml(input)) {
      DeliveryList.read(
          new XmlReader(), stream(input), -1, WebAddress.fromAir("http://esg.example/"));
    } else {
      EsgAccessPoint.read(input);
    }
  }

  public static void updateMetadata(byte[] input) throws IOException {
    CanonicalJson json = CanonicalJson.parse(input);
    RoleMetadata metadata = new RoleMetadata(json.object("signed").text("_type"), input);
    metadata.verifyBy(metadata);
  }

  /** OMA's messages in both dialects, and ATSC's and CAP's alerts with their areas. */
  public static void notification(byte[] input) throws IOException {
    ReceiverClocks clocks = new ReceiverClocks();
    try (CarouselReceiver receiver =
            new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, FINDINGS);
        NotificationService service =
            new NotificationService(
                new NotificationSettings(
                    Map.of("areas", List.of("040143", "3537001", "36.1,-95.9")),
                    SettingValues.STRICT),
                receiver,
                clocks,
                FINDINGS)) {
      service.offer(input, Notification.Path.HOST, "input", false);
      service.tick();
      ValueExplorer.visit(service.alerts());
    }
  }

  public static void interactivity(byte[] input) throws Exception {
    if (XmlReader.startsLikeXml(input)) {
      ValueExplorer.make(
          "interactivity.MediaDocument", "origin", input, (Consumer<String>) fault -> {});
    } else {
      InputStream members =
          (InputStream) ValueExplorer.make("interactivity.GzipMembers", stream(input));
      while (((Optional<?>) ValueExplorer.invoke(members, "next")).isPresent()) {
        members.readNBytes(LIMIT);
      }
    }
  }

  public static void mqtt(byte[] input) throws Exception {
    if (input.length > 0 && input[0] == '{') {
      ValueExplorer.invoke(JsonPayloads.class, "command", (Object) input);
    } else {
      ((InputStream) ValueExplorer.make("mqtt.BoundedPackets", stream(input))).readNBytes(LIMIT);
    }
  }

  /**
   * The web guide's parameters and headers. The first line is the query, and the second every
   * header.
   */
  public static void webRequest(byte[] input) throws Exception {
    String[] lines = (new String(input, UTF_8) + "\n").split("\n", -1);
    InvocationHandler parts =
        (any, method, arguments) ->
            switch (method.getName()) {
              case "getQueryString" -> lines[0];
              case "getHeader", "getRequestURI" -> lines[1];
              case "getLocales" -> Collections.emptyEnumeration();
              default -> null;
            };

    try {
      Object exchange =
          ValueExplorer.make(
              "web.WebExchange",
              ValueExplorer.proxy(HttpServletRequest.class, parts),
              ValueExplorer.proxy(HttpServletResponse.class, parts));
      ValueExplorer.invoke(exchange, "number", "limit", 1, 1, 100);
      ValueExplorer.invoke(exchange, "time", "at");
      ValueExplorer.invoke(exchange, "viewer");
      ValueExplorer.invoke(exchange, "isUnchanged", "tag");
      ValueExplorer.invoke(SettingsInputs.webAccess(), "admits", exchange);
    } catch (InvocationTargetException e) {
      if (!e.getCause().getClass().getSimpleName().equals("HttpStatusException")) {
        throw e;
      }
    }
  }

  public static void xmltv(byte[] input) throws IOException {
    XmltvGuide.read(stream(input), ZoneId.of("Europe/Berlin"), warning -> {});
  }

  /** The head-end's queries in both formats, and file repair. The first line is the path. */
  public static void query(byte[] input) throws IOException {
    String[] parts = new String(input, ISO_8859_1).split("\n", 2);
    for (EditionPublisher publisher : FuzzSeeds.STATIONS) {
      publisher.answer(
          new HttpQuery(
              parts.length == 1 ? "GET" : "POST",
              parts[0],
              Map.of(),
              parts.length == 1 ? new byte[0] : parts[1].getBytes(ISO_8859_1),
              RollingHeadEnd.START));
    }
  }

  /**
   * The messages that the head-end takes from back ends and subscribers. It is given no way to
   * answer them.
   */
  public static void backEnd(byte[] input) throws IOException {
    HttpQuery post = new HttpQuery("POST", "", Map.of(), input, RollingHeadEnd.START);
    HttpClient offline =
        (HttpClient) ValueExplorer.proxy(HttpClient.class, (any, method, arguments) -> null);
    try (EditionPublisher publisher =
            new EditionPublisher(
                new OmaWriter(),
                new SendOptions("oma", RollingHeadEnd.FLOW),
                () -> RollingHeadEnd.START);
        BackEndEndpoint guide =
            new BackEndEndpoint(publisher, offline, Duration.ofMinutes(1), warning -> {});
        NotificationServer notifications =
            new NotificationServer(publisher, () -> RollingHeadEnd.START, warning -> {})) {
      for (HttpEndpoint endpoint :
          List.of(
              guide.contents(),
              guide.services(),
              notifications.contentEvents(),
              notifications.serviceEvents(),
              notifications.deliveries(),
              notifications.terminals())) {
        assertThat(endpoint.answer(post).status()).isNotEqualTo(500);
      }
    }
  }

  /** Descriptors, updates, bootstraps and announcements, as files, down to the guide's answers. */
  public static void objects(byte[] input) throws IOException {
    FuzzedReceiver.receive(
        sink -> {
          FluteSender sender = FluteSender.builder(1).build();
          int toi = 0;
          for (byte[] object : FuzzSeeds.split(input)) {
            String[] parts = new String(object, ISO_8859_1).split("\n", 3);
            if (parts.length == 3 && (parts[0] + parts[1]).matches("[!-~]{2,200}")) {
              sender.put(
                  BigInteger.valueOf(++toi),
                  OutgoingFile.of(parts[0], parts[2].getBytes(ISO_8859_1)).withType(parts[1]));
            }
          }
          while (sender.next(RollingHeadEnd.START)) {
            sink.accept(RollingHeadEnd.FLOW, sender.datagram());
          }
        });
  }

  /** A capture through the whole stack, which reaches ROUTE and each system's discovery. */
  public static void broadcast(byte[] input) throws IOException {
    FuzzedReceiver.receive(
        sink -> new CaptureFormat(FINDINGS).replay(stream(input), "input", sink));
  }

  private static void replay(RecordingFormat format, byte[] input) throws IOException {
    RecordingFormat.choose(
        List.of(format), Arrays.copyOf(input, Math.min(input.length, RecordingFormat.HEAD_LENGTH)));
    format.replay(stream(input), "input", FuzzSeeds.sink(datagram -> {}));
    if (format instanceof LinkFraming framing) {
      framing.describe(stream(input), "input", OUTLINE);
    }
  }

  private static void describe(SignallingDescriber describer, byte[] input) throws IOException {
    if (describer.kindOf(input).isPresent()) {
      describer.describe(input, OUTLINE);
    }
  }

  private static FragmentRecord record(byte[] input) {
    return new FragmentRecord(new Key("origin", "id"), 1, Span.ALWAYS, false, 0, input);
  }

  private static InputStream stream(byte[] input) {
    return new ByteArrayInputStream(input);
  }
}
