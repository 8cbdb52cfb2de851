package org.airguide.flute.session;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;
import org.airguide.base.mime.MimePart;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileTemplate;
import org.airguide.flute.object.ObjectContent;
import org.airguide.flute.object.PackagedFile;
import org.airguide.flute.object.RouteCollector;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** What ROUTE adds to a session: declarations from outside, a file template, and TOI 0's table. */
public final class RouteSession extends SessionRecord implements RouteCollector.Client {
  private static final int FIRST_MEDIA_CODEPOINT = 5;
  private static final int LAST_MEDIA_CODEPOINT = 10;

  private final SessionObjects session;
  private final SessionServices services;
  private RouteCollector table;
  private @Nullable RouteChannel channel;
  private @Nullable FileTemplate template;

  /** The checksum of the table last read from TOI 0, or -1. */
  private long checksum = -1;

  private long tableReadInEpoch = -1;
  private long tableShownUpTo;
  private long declarationReadInEpoch = -1;
  private long declarationShownUpTo;
  private int instance;

  /** What {@link FdtApplier#listed} gave for the table last read from TOI 0. */
  private int[] listed = {};

  RouteSession(SessionObjects session) {
    this.session = session;
    this.services = session.services;
    this.table = new RouteCollector(services.resources, this);
  }

  /** Takes a source packet, which came from the air or was recovered. */
  public void accept(AlcPacket packet) {
    LctHeader header = packet.header;
    if (declarationReadInEpoch != session.history.epoch()) {
      readDeclaredTable();
    }
    boolean media =
        header.codepoint >= FIRST_MEDIA_CODEPOINT && header.codepoint <= LAST_MEDIA_CODEPOINT;
    if (!header.hasToi || (!packet.hasPayload() && header.objectLength < 0)) {
      return;
    }
    if (header.toiHigh == 0 && header.toiLow == 0 && !media) {
      acceptTable(packet);
      return;
    }
    ObjectTransfer transfer = session.transfer(header.toiHigh, header.toiLow);
    if (header.codepoint != 0) {
      transfer.setMode(modeOf(header.codepoint));
    }
    applyTemplate(transfer);
    transfer.accept(packet);
  }

  /** Takes up the newest declaration that names it. */
  public void declare(List<RouteChannel> all) {
    RouteChannel found = null;
    for (RouteChannel each : all) {
      found = each.session().includes(session.id) ? each : found;
    }
    if (!Objects.equals(found, channel)) {
      channel = found;
      declarationShownUpTo = 0;
      if (found != null) {
        session.history.prove();
      }
      readDeclaredTable();
    }
  }

  /** Forgets what it holds of a table. */
  public void close() {
    table.drop();
    services.limiter.remove(this);
  }

  @Override
  public void report(FindingCode code, String detail) {
    services.resources.findings.report(code, where(), detail);
  }

  @Override
  public void failed(RefusedException why) {
    report(why.code, why.detail());
  }

  @Override
  public int overhead() {
    return 200 + 4 * listed.length + table.overhead();
  }

  @Override
  public void evict(RefusedException why) {
    if (table.hasData()) {
      failed(why);
    }
    close();
  }

  /** RFC 9223 table 2. Whatever has no meaning is a file, as real guides need. */
  private RouteChannel.Mode modeOf(int codepoint) {
    switch (codepoint) {
      case 2:
      case 9:
        return RouteChannel.Mode.ENTITY;
      case 3:
      case 4:
        return RouteChannel.Mode.PACKAGE;
      default:
        return channel == null || codepoint < 128
            ? RouteChannel.Mode.FILE
            : channel.mode(codepoint).orElse(RouteChannel.Mode.FILE);
    }
  }

  private void applyTemplate(ObjectTransfer transfer) {
    if (template != null && transfer.description() == null && !transfer.isWrapped()) {
      transfer.describe(template.describe(transfer.toi), Long.MAX_VALUE);
    }
  }

  /**
   * Nothing in a packet tells one version of the table from the next, so each repeat is gathered.
   */
  private void acceptTable(AlcPacket packet) {
    if (packet.header.objectLength > services.resources.limits.inflatedBytes()) {
      report(
          FluteFinding.LIMIT,
          "it is past the FDT limit of " + services.resources.limits.inflatedBytes());
      return;
    }
    table.accept(packet);
    SymbolAssembly whole = table.assembly();
    if (whole != null) {
      table = new RouteCollector(services.resources, this);
      readTable(whole);
    }
    session.file(this, table.hasData(), false);
  }

  private void readTable(SymbolAssembly whole) {
    boolean lent = false;
    try {
      whole.content.pin();
      long sum = whole.checksum(services.resources.symbolBuffer(ObjectStorage.PAGE));
      if (sum != checksum) {
        if (checksum >= 0) {
          session.history.noteRestart();
        }
        tableShownUpTo = 0;
        changed();
      } else if (tableReadInEpoch == session.history.epoch()) {
        session.listeners.listed(listed);
        return;
      }
      checksum = sum;
      tableReadInEpoch = session.history.epoch();
      ObjectContent xml = tableOf(whole);
      FdtApplier read = read(xml::open, xml::setLength);
      listed = read.listed();
      session.listeners.listed(listed);
      lent = session.listeners.show(xml, read.parsed(), tableShownUpTo, () -> xml.release(whole));
      tableShownUpTo = lent ? session.listeners.newestSerial() : tableShownUpTo;
    } catch (MalformedException e) {
      report(FluteFinding.FDT_MALFORMED, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failed(RefusedException.of(e));
      checksum = -1;
    } finally {
      if (!lent) {
        whole.release();
      }
    }
  }

  private ObjectContent tableOf(SymbolAssembly whole) throws IOException {
    byte[] head = new byte[(int) Math.min(3, whole.layout.transferLength())];
    whole.content.read(0, head, 0, head.length);
    return new ObjectContent(
        session.tableAddress(),
        whole.content,
        whole.layout.transferLength(),
        Compression.isGzip(head) ? Compression.GZIP : null);
  }

  private void readDeclaredTable() {
    declarationReadInEpoch = session.history.epoch();
    byte[] xml = channel == null ? new byte[0] : channel.fileTable();
    if (xml.length == 0) {
      return;
    }
    if (declarationShownUpTo == 0) {
      changed();
    }
    MimePart.Source source = () -> new ByteArrayInputStream(xml);
    try {
      FdtApplier read = read(source, length -> {});
      ReceivedObject shown = new PackagedFile(session.tableAddress(), source, xml.length);
      if (session.listeners.show(shown, read.parsed(), declarationShownUpTo, () -> {})) {
        declarationShownUpTo = session.listeners.newestSerial();
      }
    } catch (IOException e) {
      report(FluteFinding.FDT_MALFORMED, String.valueOf(e.getMessage()));
    }
  }

  /** Listeners know an instance by a number, which ROUTE does not send. */
  private void changed() {
    instance = (instance + 1) % LctHeader.INSTANCE_IDS;
  }

  private FdtApplier read(MimePart.Source xml, LongConsumer length) throws IOException {
    FdtApplier reader = new FdtApplier(session, instance, where(), xml);
    length.accept(reader.read());
    session.history.prove();
    template = reader.template();
    if (template != null) {
      session.forEachTransfer(this::applyTemplate);
    }
    return reader;
  }

  private String where() {
    return session.id + " EFDT";
  }
}
