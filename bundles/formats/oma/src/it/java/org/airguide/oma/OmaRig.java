package org.airguide.oma;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Described;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.testkit.TestReceiver;

/** A receiver that follows one OMA entry point, with ways to send it units and descriptors. */
public final class OmaRig extends TestReceiver {
  public static final Flow ENTRY = Flow.parse("udp://233.252.0.1:4090");
  public static final String ORIGIN = ENTRY.toString();

  public final RecordedFindings findings;
  public final Path folder;
  private int nextToi = 1000;

  public OmaRig(Path folder) {
    this(folder, new RecordedFindings());
  }

  private OmaRig(Path folder, RecordedFindings findings) {
    super(folder, findings);
    this.folder = folder;
    this.findings = findings;
    settings.put("entryPoints", ORIGIN);
    // It would ask each entry point on the web whether that is one of its own.
    parts.remove(Part.IPDC);
  }

  public OmaRig online() {
    parts.add(Part.INTERACTION);
    return this;
  }

  @Override
  public OmaRig start() throws IOException {
    super.start();
    return this;
  }

  /** Sends a round of a head-end's carousel, less the datagrams that do not pass. */
  public void round(CarouselBroadcast broadcast, Predicate<ByteBuffer> passes) throws IOException {
    try {
      broadcast.send(air(passes), 1, round -> settle());
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public void send(Flow flow, long tsi, long toi, String type, byte[] object) throws IOException {
    FluteSender sender = session(tsi).build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of("object-" + toi, object).withType(type));
    send(flow, sender);
  }

  public void unit(byte[] unit) throws IOException {
    send(ENTRY, 2, nextToi++, "application/vnd.oma.bcast.sgdu", unit);
  }

  /** Sends fragments in one unit of the published layout. */
  public void give(String... fragments) throws IOException {
    unit(OmaBytes.published(fragments));
  }

  public void descriptor(String xml) throws IOException {
    descriptor(ENTRY, xml);
  }

  public void descriptor(Flow flow, String xml) throws IOException {
    send(flow, 1, nextToi++, "application/vnd.oma.bcast.sgdd+xml", OmaBytes.bytes(xml));
  }

  public <F extends Fragment> F get(String id, Class<F> type) {
    return ask(view -> view.find(key(id), type))
        .orElseThrow(() -> new AssertionError(id + " is absent: " + findings.all()));
  }

  /** A fragment's first name, or "-" if the guide does not show it. */
  public String nameOf(String id) {
    return ask(view -> view.find(key(id), Described.class))
        .map(found -> found.names().toString())
        .orElse("-");
  }

  public List<String> serviceIds(Viewer viewer) {
    return ids(ask(view -> view.services(viewer)));
  }

  public List<String> serviceIds() {
    return serviceIds(Viewer.ANYONE);
  }

  public List<Programme> programmes(String service) {
    return ask(view -> view.programmes(key(service), Span.ALWAYS));
  }

  public Optional<Fragment> find(String id) {
    return ask(view -> view.find(key(id), Fragment.class));
  }

  public static Key key(String id) {
    return new Key(ORIGIN, id);
  }

  public static List<String> ids(List<? extends Fragment> fragments) {
    return fragments.stream().map(fragment -> fragment.key().id()).toList();
  }
}
