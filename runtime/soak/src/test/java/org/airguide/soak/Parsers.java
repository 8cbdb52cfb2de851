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
import org.airguide.analyser.Analysis;
import org.airguide.api.bearer.Describer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Framing;
import org.airguide.api.bearer.Outline;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Query;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.notification.Notification;
import org.airguide.atsc3.Atsc3Describer;
import org.airguide.atsc3.GuideFinder;
import org.airguide.atsc3.PhysicalLayerTime;
import org.airguide.atsc3.Signatures;
import org.airguide.atsc3.alp.AlpFormat;
import org.airguide.bcmcs.hdlc.HdlcFormat;
import org.airguide.capture.CaptureFormat;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.dvbh.si.DvbText;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.BackEnd;
import org.airguide.headend.Choices;
import org.airguide.headend.Notifier;
import org.airguide.headend.Station;
import org.airguide.headend.XmltvGuide;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.ipdc.web.DeliveryList;
import org.airguide.mbms.AnnouncedFormat;
import org.airguide.mbms.Directory;
import org.airguide.mbms.MbmsBearer;
import org.airguide.mbms.MbmsDescriber;
import org.airguide.mqtt.Payloads;
import org.airguide.notification.NotificationCentre;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.send.OmaWriter;
import org.airguide.oma.unit.Layout;
import org.airguide.oma.unit.Unit;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.Clocks;
import org.airguide.receiver.Settings;
import org.airguide.update.tuf.Document;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Pem;
import org.airguide.wire.Form;
import org.airguide.wire.Sdp;
import org.airguide.wire.mime.Entity;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.settings.SettingValues;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/**
 * The fuzz targets: each public method here feeds bytes to some parsers. A refusal is an {@link
 * IOException}. Anything else that is thrown is a fault, also where a guard turns it into a
 * finding.
 */
public final class Parsers {
  static final Alarm FINDINGS = new Alarm();
  private static final int LIMIT = 1 << 20;

  private static final Outline OUTLINE =
      new Outline() {
        @Override
        public void open(String name, Map<String, String> attributes, String text) {}

        @Override
        public void close() {}
      };

  private Parsers() {}

  public static void xml(byte[] input) throws IOException {
    XmlReader.rootOf(input);
    XmlElement root = new XmlReader().document(input);
    XmlWriter.document(root);
  }

  public static void text(byte[] input) {
    String text = new String(input, UTF_8);
    Values.time(text);
    Values.duration(text, Duration.ofSeconds(1));
    Pem.read(text);
    DvbText.decode(input);
    List<Callable<?>> parsers =
        List.of(
            () -> Explorer.visit(Sdp.parse(text)),
            () -> Form.parse(text),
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
      Entity.read(() -> stream(input)).bytes();
    }
    for (Part part : Multipart.read(() -> stream(input)).parts()) {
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
      Seeds.split(input)
          .forEach(datagram -> receiver.acceptRecorded(Rolling.FLOW, ByteBuffer.wrap(datagram)));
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

  public static void alp(byte[] input) throws IOException {
    replay(new AlpFormat(FINDINGS), input);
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
    Optional<Unit> unit =
        Layout.open(new BufferedInputStream(stream(input)), EnumSet.allOf(Layout.class), LIMIT);
    if (unit.isPresent()) {
      unit.get()
          .read(
              new Unit.Pieces() {
                @Override
                public void take(org.airguide.oma.unit.Piece piece) {}

                @Override
                public void skipped(long transportId, String cause) {}
              });
    }
  }

  public static void omaFragment(byte[] input) throws IOException {
    Fragment fragment = FragmentTypes.decode(record(input), new XmlReader());
    org.airguide.oma.model.Checks.check(fragment, fault -> {});
    Explorer.visit(fragment);
  }

  public static void ipdcFragment(byte[] input) throws IOException {
    Fragment fragment = EsgTypes.decode(record(input), new XmlReader());
    org.airguide.ipdc.model.Checks.check(fragment, fault -> {});
    Explorer.visit(fragment);
  }

  public static void ipdcContainer(byte[] input) throws IOException {
    Container container = Container.read(() -> stream(input));
    container.forEach(LIMIT, piece -> {});
    container.init();
    container.partitions();
  }

  public static void ipdcLists(byte[] input) throws IOException {
    if (XmlReader.startsLikeXml(input)) {
      DeliveryList.read(
          new XmlReader(), stream(input), -1, WebAddress.fromAir("http://esg.example/"));
    } else {
      AccessPoint.read(input);
    }
  }

  public static void updateMetadata(byte[] input) throws IOException {
    Document document = Document.parse(input);
    Metadata metadata = new Metadata(document.object("signed").text("_type"), input);
    metadata.verifyBy(metadata);
  }

  /** OMA's messages in both dialects, and ATSC's and CAP's alerts with their areas. */
  public static void notification(byte[] input) throws IOException {
    Clocks clocks = new Clocks();
    try (CarouselReceiver receiver = new CarouselReceiver(Settings.DEFAULT, clocks, FINDINGS);
        NotificationCentre centre =
            new NotificationCentre(
                new NotificationSettings(
                    Map.of("areas", List.of("040143", "3537001", "36.1,-95.9")),
                    SettingValues.STRICT),
                receiver,
                clocks,
                FINDINGS)) {
      centre.offer(input, Notification.Path.HOST, "input", false);
      centre.tick();
      Explorer.visit(centre.alerts());
    }
  }

  public static void interactivity(byte[] input) throws Exception {
    if (XmlReader.startsLikeXml(input)) {
      Explorer.make("interactivity.Document", "origin", input, (Consumer<String>) fault -> {});
    } else {
      InputStream members = (InputStream) Explorer.make("interactivity.GzipMembers", stream(input));
      while (((Optional<?>) Explorer.invoke(members, "next")).isPresent()) {
        members.readNBytes(LIMIT);
      }
    }
  }

  public static void mqtt(byte[] input) throws Exception {
    if (input.length > 0 && input[0] == '{') {
      Explorer.invoke(Payloads.class, "command", (Object) input);
    } else {
      ((InputStream) Explorer.make("mqtt.BoundedPackets", stream(input))).readNBytes(LIMIT);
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
          Explorer.make(
              "web.Exchange",
              Explorer.proxy(HttpServletRequest.class, parts),
              Explorer.proxy(HttpServletResponse.class, parts));
      Explorer.invoke(exchange, "number", "limit", 1, 1, 100);
      Explorer.invoke(exchange, "time", "at");
      Explorer.invoke(exchange, "viewer");
      Explorer.invoke(exchange, "isUnchanged", "tag");
      Object settings =
          Explorer.make("web.WebSettings", Map.of("token", "0123456789abcdef", "port", 0));
      Explorer.invoke(Explorer.make("web.Gate", settings, 80), "admits", exchange);
    } catch (InvocationTargetException e) {
      if (!e.getCause().getClass().getSimpleName().equals("Refusal")) {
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
    for (Station station : Seeds.STATIONS) {
      station.answer(
          new Query(
              parts.length == 1 ? "GET" : "POST",
              parts[0],
              Map.of(),
              parts.length == 1 ? new byte[0] : parts[1].getBytes(ISO_8859_1),
              Rolling.START));
    }
  }

  /**
   * The messages that the head-end takes from back ends and subscribers. It is given no way to
   * answer them.
   */
  public static void backEnd(byte[] input) throws IOException {
    Query post = new Query("POST", "", Map.of(), input, Rolling.START);
    HttpClient offline =
        (HttpClient) Explorer.proxy(HttpClient.class, (any, method, arguments) -> null);
    try (Station station =
            new Station(new OmaWriter(), new Choices("oma", Rolling.FLOW), () -> Rolling.START);
        BackEnd guide = new BackEnd(station, offline, Duration.ofMinutes(1), warning -> {});
        Notifier notifier = new Notifier(station, () -> Rolling.START, warning -> {})) {
      for (Endpoint endpoint :
          List.of(
              guide.contents(),
              guide.services(),
              notifier.contentEvents(),
              notifier.serviceEvents(),
              notifier.deliveries(),
              notifier.terminals())) {
        assertThat(endpoint.answer(post).status()).isNotEqualTo(500);
      }
    }
  }

  /** Descriptors, updates, bootstraps and announcements, as files, down to the guide's answers. */
  public static void objects(byte[] input) throws IOException {
    receive(
        sink -> {
          FluteSender sender = FluteSender.builder(1).build();
          int toi = 0;
          for (byte[] object : Seeds.split(input)) {
            String[] parts = new String(object, ISO_8859_1).split("\n", 3);
            if (parts.length == 3 && (parts[0] + parts[1]).matches("[!-~]{2,200}")) {
              sender.put(
                  BigInteger.valueOf(++toi),
                  OutgoingFile.of(parts[0], parts[2].getBytes(ISO_8859_1)).withType(parts[1]));
            }
          }
          while (sender.next(Rolling.START)) {
            sink.accept(Rolling.FLOW, sender.datagram());
          }
        });
  }

  /** A capture through the whole stack, which reaches ROUTE and each system's discovery. */
  public static void broadcast(byte[] input) throws IOException {
    receive(sink -> new CaptureFormat(FINDINGS).replay(stream(input), "input", sink));
  }

  private interface Signal {
    void play(TimedDatagramSink sink) throws IOException;
  }

  private static void receive(Signal signal) throws IOException {
    try (Stack stack = new Stack(null, FINDINGS);
        GuideFinder atsc =
            new GuideFinder(
                stack.receiver,
                stack.clocks,
                FINDINGS,
                () -> "fuzz",
                new PhysicalLayerTime(time -> {}, FINDINGS),
                new Signatures(Map.of(), stack.clocks, FINDINGS));
        Directory mbms =
            new Directory(
                stack.receiver, stack.clocks, FINDINGS, MbmsBearer.announcement(Map.of()))) {
      Analysis analysis = new Analysis(stack.clocks);
      stack.receiver.addSignalListener(analysis.monitor());
      stack.keeper.add(analysis.audit());
      stack.keeper.add(atsc);
      stack.keeper.add(mbms);
      stack.keeper.add(new AnnouncedFormat(mbms));
      stack.receiver.addFormat(
          new RecordingFormat() {
            @Override
            public boolean recognises(byte[] head) {
              return true;
            }

            @Override
            public void replay(InputStream in, String name, TimedDatagramSink sink)
                throws IOException {
              signal.play(sink);
            }
          });
      stack.settle();
      stack.receiver.replay(stream(new byte[1]), "input");
      stack.keeper.guide().askAt(Rolling.START, Explorer::askEverything);
    }
  }

  private static void replay(RecordingFormat format, byte[] input) throws IOException {
    RecordingFormat.choose(
        List.of(format), Arrays.copyOf(input, Math.min(input.length, RecordingFormat.HEAD_LENGTH)));
    format.replay(stream(input), "input", Seeds.sink(datagram -> {}));
    if (format instanceof Framing framing) {
      framing.describe(stream(input), "input", OUTLINE);
    }
  }

  private static void describe(Describer describer, byte[] input) throws IOException {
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
