package org.airguide.flute.delivery;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;
import org.airguide.base.lct.LctHeader;
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** Shows packets and events to those who measure reception. Without any, it costs one test. */
public final class SignalReporter implements SignalListener.Packet {
  private static final int KEPT_CODINGS = 64;

  private final List<SignalListener> listeners = new CopyOnWriteArrayList<>();
  private final AssemblyResources resources;

  /**
   * By the hash of an EXT_FTI, or by a description. A settled object keeps no coding of its own.
   */
  private final Map<Object, Optional<Coding>> codings = new HashMap<>();

  private @Nullable Session session;
  private LctHeader header = new LctHeader();
  private int bytes;
  private int block;
  private long start;
  private int length;

  public SignalReporter(AssemblyResources resources) {
    this.resources = resources;
  }

  public Subscription add(SignalListener listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  public boolean isWatched() {
    return !listeners.isEmpty();
  }

  /** Shows a repair packet of ROUTE, which belongs to no open session. */
  public void showRepair(Session id, AlcPacket packet) {
    take(id, packet);
    tell(id, listener -> listener.packet(this));
  }

  /** Shows a packet, with the description of its object. */
  public void show(Session id, @Nullable FileDescription description, AlcPacket packet) {
    take(id, packet);
    if (packet.hasPayload()) {
      locate(description, packet);
    }
    tell(id, listener -> listener.packet(this));
  }

  private void take(Session id, AlcPacket packet) {
    session = id;
    header = packet.header;
    bytes = packet.length();
    start = -1;
  }

  void tell(Session about, Consumer<SignalListener> news) {
    for (SignalListener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException | LinkageError e) {
        resources.findings.report(
            FluteFinding.LISTENER, about.toString(), "a listener failed: " + e);
      }
    }
  }

  private void locate(@Nullable FileDescription description, AlcPacket packet) {
    if (header.sourcePacket) {
      ByteBuffer data = packet.payload();
      if (data.remaining() > 4) {
        block = 0;
        start = data.getInt() & 0xFFFF_FFFFL;
        length = data.remaining();
      }
      return;
    }
    Coding coding = codingOf(description, packet).orElse(null);
    ByteBuffer data = packet.payload();
    if (coding != null && data.remaining() > coding.payloadIdLength()) {
      long id = coding.payloadIdLength() == 4 ? data.getInt() & 0xFFFF_FFFFL : data.getLong();
      Layout layout = coding.layout();
      block = layout.blocks() == 0 ? -1 : coding.block(id);
      if (block >= 0 && coding.esi(id) < layout.symbols(block)) {
        start = coding.esi(id);
        length = (data.remaining() + layout.symbolLength() - 1) / layout.symbolLength();
      }
    }
  }

  private Optional<Coding> codingOf(@Nullable FileDescription description, AlcPacket packet) {

    Object key = header.otiHash != 0 ? (Object) header.otiHash : description;
    if (key == null) {
      return Optional.empty();
    } else if (codings.size() >= KEPT_CODINGS) {
      codings.clear();
    }
    int encodingId = FileDescription.encodingId(description, header.codepoint);
    return codings.computeIfAbsent(
        key,
        any -> {
          try {
            return Optional.ofNullable(
                header.otiHash != 0 || description == null
                    ? resources.codings.read(encodingId, packet.oti())
                    : resources.codings.read(
                        encodingId, description, description.transferLength()));
          } catch (RefusedException reportedByItsTransfer) {
            return Optional.empty();
          }
        });
  }

  @Override
  public Session session() {
    return requireNonNull(session);
  }

  @Override
  public int bytes() {
    return bytes;
  }

  @Override
  public boolean isRoute() {
    return header.sourcePacket;
  }

  @Override
  public int codepoint() {
    return header.codepoint;
  }

  @Override
  public long toi() {
    return header.toiLow;
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public long start() {
    return start;
  }

  @Override
  public int length() {
    return length;
  }
}
