package org.airguide.flute;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.finding.FindingCode;
import org.airguide.flute.lct.LctHeader;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.mime.Part;
import org.jspecify.annotations.Nullable;

/** What ROUTE adds to a session: declarations from outside, a file template, and TOI 0's table. */
final class RouteSession extends Tracked implements RouteIntake.Client {
  private static final int FIRST_MEDIA_CODEPOINT = 5;
  private static final int LAST_MEDIA_CODEPOINT = 10;

  private final AlcSession session;
  private final Reception reception;
  private RouteIntake table;
  private @Nullable RouteChannel channel;
  private @Nullable FileTemplate template;

  /** The checksum of the table last read from TOI 0, or -1. */
  private long checksum = -1;

  private long tableReadInEpoch = -1;
  private long tableShownUpTo;
  private long declarationReadInEpoch = -1;
  private long declarationShownUpTo;
  private int instance;

  /** What {@link TableReader#listed} gave for the table last read from TOI 0. */
  private int[] listed = {};

  RouteSession(AlcSession session) {
    this.session = session;
    this.reception = session.reception;
    this.table = new RouteIntake(reception, this);
  }

  /** Takes a source packet, which came from the air or was recovered. */
  void accept(Packet packet) {
    LctHeader header = packet.header;
    if (declarationReadInEpoch != session.tableEpoch) {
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
    Transfer transfer = session.transfer(header.toiHigh, header.toiLow);
    if (header.codepoint != 0) {
      transfer.setMode(modeOf(header.codepoint));
    }
    applyTemplate(transfer);
    transfer.accept(packet);
  }

  /** Takes up the newest declaration that names it. */
  void declare(List<RouteChannel> all) {
    RouteChannel found = null;
    for (RouteChannel each : all) {
      found = each.session().includes(session.id) ? each : found;
    }
    if (!Objects.equals(found, channel)) {
      channel = found;
      declarationShownUpTo = 0;
      session.proven |= found != null;
      readDeclaredTable();
    }
  }

  /** Forgets what it holds of a table. */
  void close() {
    table.drop();
    reception.ledger.remove(this);
  }

  @Override
  public void report(FindingCode code, String detail) {
    reception.findings.report(code, where(), detail);
  }

  @Override
  public void failed(Refusal why) {
    report(why.code, why.detail());
  }

  @Override
  int overhead() {
    return 200 + 4 * listed.length + table.overhead();
  }

  @Override
  void evict(Refusal why) {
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

  private void applyTemplate(Transfer transfer) {
    if (template != null && transfer.description() == null && !transfer.isWrapped()) {
      transfer.describe(template.describe(transfer.toi), Long.MAX_VALUE);
    }
  }

  /**
   * Nothing in a packet tells one version of the table from the next, so each repeat is gathered.
   */
  private void acceptTable(Packet packet) {
    if (packet.header.objectLength > reception.limits.inflatedBytes()) {
      report(FluteFinding.LIMIT, "it is past the FDT limit of " + reception.limits.inflatedBytes());
      return;
    }
    table.accept(packet);
    Assembly whole = table.assembly();
    if (whole != null) {
      table = new RouteIntake(reception, this);
      readTable(whole);
    }
    session.file(this, table.hasData(), false);
  }

  private void readTable(Assembly whole) {
    boolean lent = false;
    try {
      whole.content.pin();
      long sum = whole.checksum(reception.symbol.atLeast(Storage.PAGE));
      if (sum != checksum) {
        session.generation += checksum < 0 ? 0 : 1;
        tableShownUpTo = 0;
        changed();
      } else if (tableReadInEpoch == session.tableEpoch) {
        session.rounds.listed(listed);
        return;
      }
      checksum = sum;
      tableReadInEpoch = session.tableEpoch;
      Content xml = tableOf(whole);
      listed = read(xml::open, xml::setLength);
      session.rounds.listed(listed);
      lent = session.show(xml, instance, tableShownUpTo, () -> xml.release(whole));
      tableShownUpTo = lent ? session.newestSerial : tableShownUpTo;
    } catch (MalformedException e) {
      report(FluteFinding.FDT_MALFORMED, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failed(Refusal.of(e));
      checksum = -1;
    } finally {
      if (!lent) {
        whole.release();
      }
    }
  }

  private Content tableOf(Assembly whole) throws IOException {
    byte[] head = new byte[(int) Math.min(3, whole.layout.transferLength())];
    whole.content.read(0, head, 0, head.length);
    return new Content(
        session.tableAddress(),
        whole.content,
        whole.layout.transferLength(),
        Compression.isGzip(head) ? Compression.GZIP : null);
  }

  private void readDeclaredTable() {
    declarationReadInEpoch = session.tableEpoch;
    byte[] xml = channel == null ? new byte[0] : channel.fileTable();
    if (xml.length == 0) {
      return;
    }
    if (declarationShownUpTo == 0) {
      changed();
    }
    Part.Source source = () -> new ByteArrayInputStream(xml);
    try {
      read(source, length -> {});
      ReceivedObject shown = new Unwrapped(session.tableAddress(), source, xml.length);
      if (session.show(shown, instance, declarationShownUpTo, () -> {})) {
        declarationShownUpTo = session.newestSerial;
      }
    } catch (IOException e) {
      report(FluteFinding.FDT_MALFORMED, String.valueOf(e.getMessage()));
    }
  }

  /** Listeners know an instance by a number, which ROUTE does not send. */
  private void changed() {
    instance = (instance + 1) % LctHeader.INSTANCE_IDS;
  }

  private int[] read(Part.Source xml, LongConsumer length) throws IOException {
    TableReader reader = new TableReader(session, where());
    length.accept(reader.read(xml));
    session.proven = true;
    template = reader.template();
    if (template != null) {
      session.forEachTransfer(this::applyTemplate);
    }
    return reader.listed(instance);
  }

  private String where() {
    return session.id + " EFDT";
  }
}
