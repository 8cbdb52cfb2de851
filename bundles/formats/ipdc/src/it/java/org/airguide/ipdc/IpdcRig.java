package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.testkit.LoopbackBearer;
import org.airguide.testkit.TestReceiver;

/** A receiver that follows IPDC's bootstrap, with ways to send it containers. */
public final class IpdcRig extends TestReceiver {
  static final Flow BOOTSTRAP = Flow.parse("udp://224.0.23.14:9214");
  public static final Flow GUIDE = Flow.parse("udp://233.252.0.1:4000");
  static final String PROVIDER = "harbour.example";

  public final RecordedFindings findings;
  final Path storeFolder;
  public volatile Location location = Location.UNKNOWN;
  public String origin = PROVIDER;

  public IpdcRig(Path folder) {
    this(folder, new RecordedFindings());
  }

  private IpdcRig(Path folder, RecordedFindings findings) {
    super(folder, findings);
    this.findings = findings;
    storeFolder = folder.resolve("store");
    parts.add(Part.INTERACTION);
    settings.put("bootstrap", "ipv4");
  }

  @Override
  protected void offerHostServices() {
    super.offerHostServices();
    offer(HostLocation.class, () -> location);
  }

  @Override
  public IpdcRig start() throws IOException {
    super.start();
    return this;
  }

  /** Sends rounds of a head-end's carousel. */
  public void rounds(CarouselBroadcast broadcast, int count)
      throws IOException, InterruptedException {
    broadcast.send(air(datagram -> true), count, round -> settle());
  }

  /** Starts, and hears of one guide in session 1. */
  IpdcRig bootstrap() throws IOException {
    start();
    send(
        BOOTSTRAP,
        7,
        EsgBytes.bootstrap(
            EsgBytes.providers(EsgBytes.provider(PROVIDER, 1, EsgBytes.esg("all", "", 1))),
            EsgBytes.onAir(1, 1)));
    return this;
  }

  FluteSender sender(long tsi, Map<String, String> table, EsgBytes.Item... items) {
    FluteSender sender = session(tsi).tableAttributes(table).build();
    for (EsgBytes.Item item : items) {
      sender.put(
          BigInteger.valueOf(item.toi()),
          OutgoingFile.of(item.location(), item.bytes()).withType(item.type()));
    }
    return sender;
  }

  FluteSender sender(long tsi, EsgBytes.Item... items) {
    return sender(tsi, Map.of("FullFDT", "true"), items);
  }

  /** Sends a round with a full file table. */
  void send(Flow flow, long tsi, EsgBytes.Item... items) throws IOException {
    send(flow, sender(tsi, items), datagram -> true);
  }

  void send(EsgBytes.Item... items) throws IOException {
    send(GUIDE, 1, items);
  }

  void send(Flow flow, FluteSender sender, Predicate<String> passes) throws IOException {
    while (sender.next(now)) {
      if (passes.test(ISO_8859_1.decode(sender.datagram().duplicate()).toString())) {
        inject(flow, sender.datagram());
      }
    }
    settle();
  }

  /** Plays one round of each sender in turn, as a recording. */
  void replay(List<Map.Entry<Flow, FluteSender>> sessions) throws IOException {
    RecordingFormat format =
        new RecordingFormat() {
          @Override
          public boolean recognises(byte[] head) {
            return true;
          }

          @Override
          public void replay(InputStream in, String name, TimedDatagramSink sink)
              throws IOException {
            sink.advanceTo(now.toEpochMilli() * 1000);
            for (Map.Entry<Flow, FluteSender> session : sessions) {
              while (session.getValue().next(now)) {
                sink.accept(
                    LoopbackBearer.withSource(session.getKey()), session.getValue().datagram());
              }
            }
          }
        };
    receiver.addFormat(format);
    receiver.replay(new ByteArrayInputStream(new byte[1]), "recording");
    receiver.removeFormat(format);
    settle();
  }

  void replay(Path folder) throws IOException {
    receiver.replay(folder);
    settle();
  }

  <F extends Fragment> F get(String id, Class<F> type) {
    return ask(view -> view.find(key(id), type))
        .orElseThrow(() -> new AssertionError(id + " is absent: " + findings.all()));
  }

  /** The name of each service, in the order of names. */
  List<String> names() {
    return ask(view -> view.services(Viewer.ANYONE)).stream()
        .map(one -> one.names().toString())
        .sorted()
        .toList();
  }

  public boolean isComplete() {
    return ask(GuideView::completeness).isComplete();
  }

  Key key(String id) {
    return new Key(origin, id);
  }
}
