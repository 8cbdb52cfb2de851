package org.airguide.flute.send;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.api.delivery.FileEntry;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.lct.LctHeader;
import org.airguide.base.time.NtpTime;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.jspecify.annotations.Nullable;

/**
 * Sends the files of one session, round after round, for one thread at a time.
 *
 * <pre>{@code
 * FluteSender sender = FluteSender.builder(tsi).build();
 * sender.add(OutgoingFile.of("news.txt", bytes, Encoding.GZIP).withType("text/plain"));
 * while (sender.next(Instant.now())) {
 *   channel.write(sender.datagram());
 * }
 * }</pre>
 *
 * <p>A round starts with the file table. A new FDT Instance follows any change of the files, and
 * replaces one that has lived half its life. Every packet has EXT_FTI, so a receiver can start
 * anywhere.
 */
public final class FluteSender {
  private static final int FILE_MODE = 1;

  private final Builder settings;
  private final Map<BigInteger, OutgoingObject> files = new LinkedHashMap<>();
  private final LctHeader header = new LctHeader();
  private final ByteWriter packet = new ByteWriter();
  private final byte[] symbol;
  private BigInteger highestToi = BigInteger.ZERO;
  private @Nullable OutgoingObject table;
  private Instant renewal = Instant.MIN;
  private int instanceId;
  private @Nullable CarouselRound round;
  private @Nullable CarouselRound tableRound;
  private long rounds;
  private long tableRounds;
  private long sinceTable;

  private FluteSender(Builder settings) {
    this.settings = settings;
    this.symbol = new byte[settings.symbolLength];
    this.instanceId = settings.firstInstanceId - 1;
    header.tsi = settings.tsi;
    header.fluteVersion = settings.version;
  }

  /** Starts describing the session with this transport session identifier, of up to 48 bits. */
  public static Builder builder(long tsi) {
    return new Builder(tsi);
  }

  /** Adds a file under the next unused TOI, as {@link #put} does. */
  public FileEntry add(OutgoingFile file) {
    return put(highestToi.add(BigInteger.ONE), file);
  }

  /**
   * Adds a file, whose data goes out from the next round. RFC 6726 3.3 wants a new TOI for new
   * content; giving one that is in use replaces its file all the same.
   *
   * @return what the file table says of it, which a session without one must signal elsewhere
   * @throws IllegalArgumentException if the TOI is out of range, or the scheme cannot carry the
   *     file
   */
  public FileEntry put(BigInteger toi, OutgoingFile file) {
    if (toi.signum() <= 0 || toi.bitLength() > FdtSchema.TOI_BITS) {
      throw new IllegalArgumentException("TOI " + toi + " is not between 1 and 2^112 - 1");
    }
    ObjectSource source = file.source();
    if (settings.route && (toi.bitLength() > 32 || source.length() >> 32 != 0)) {
      throw new IllegalArgumentException("ROUTE has 32 bits for a TOI, and for a length");
    }
    ObjectSource coded =
        settings.route && settings.repairPercent > 0
            ? new RouteTransportObject(source, settings.symbolLength)
            : source;
    OutgoingObject object =
        new OutgoingObject(
            toi, coded, source.length(), plan(settings.scheme, coded), file.attributes());
    remove(toi);
    files.put(toi, object);
    highestToi = highestToi.max(toi);
    renewal = Instant.MIN;
    return object.entry(!settings.route);
  }

  /** Stops sending a file at once, and tells whether there was one. */
  public boolean remove(BigInteger toi) {
    OutgoingObject removed = files.remove(toi);
    if (removed != null) {
      removed.withdrawn = true;
      renewal = Instant.MIN;
    }
    return removed != null;
  }

  /**
   * Makes the next datagram.
   *
   * @param now the time at which it will be sent
   * @return false, with no datagram, when a round has ended. The next call starts another.
   */
  public boolean next(Instant now) throws IOException {
    CarouselRound data = round;
    if (data == null) {
      data =
          new CarouselRound(
              new ArrayList<>(files.values()), settings.depth, settings.repairPercent, rounds++);
      round = data;
      startTable(now);
    } else if (tableRound == null
        && (now.isAfter(renewal) || sinceTable >= settings.tableInterval)
        && data.hasNext()) {
      startTable(now);
    }
    if (tableRound != null && tableRound.hasNext()) {
      write(tableRound.next(), now, true);
      return true;
    }
    tableRound = null;
    if (!data.hasNext()) {
      round = null;
      return false;
    }
    sinceTable++;
    write(data.next(), now, false);
    return true;
  }

  /** Makes a datagram that closes the session (RFC 5651 5.1). Send it a few times. */
  public void closeSession() {
    startHeader(0, 0, 0);
    header.hasToi = false;
    header.closeSession = true;
    header.sourcePacket = settings.route;
    header.write(packet, null);
  }

  /** The datagram last made, from position to limit. It is good until the next is made. */
  public ByteBuffer datagram() {
    return packet.buffer();
  }

  private void startTable(Instant now) {
    if (!settings.hasFileTable) {
      return;
    }
    if (table == null || now.isAfter(renewal)) {
      instanceId = (instanceId + 1) % LctHeader.INSTANCE_IDS;
      byte[] xml =
          FdtWriter.write(
              settings.version,
              settings.route ? instanceId & 0xFF : -1,
              now.plus(settings.lifetime),
              settings.tableAttributes,
              files.values());
      ObjectSource source = ObjectSource.of(settings.tableEncoding.apply(xml));
      table =
          new OutgoingObject(
              BigInteger.ZERO,
              source,
              source.length(),
              plan(settings.tableScheme, source),
              Collections.emptyMap());
      renewal = now.plus(settings.lifetime.dividedBy(2));
    }
    // No repair flow can protect TOI 0, whose content changes, so ROUTE repeats it instead.
    int copies = settings.route && settings.repairPercent > 0 ? 3 : 1;
    tableRound =
        new CarouselRound(
            Collections.nCopies(copies, table), 1, settings.repairPercent, tableRounds++);
    // However long the table is, it takes no more than a tenth of the packets.
    sinceTable = Math.min(0, settings.tableInterval - 9 * table.coding.layout().symbols());
  }

  private void write(BlockCursor cursor, Instant now, boolean isTable) throws IOException {
    OutgoingObject object = cursor.object;
    startHeader(object.coding.encodingId(), object.toiHigh, object.toiLow);
    header.senderTime = isTable && settings.sendsTime ? NtpTime.seconds(now) : LctHeader.ABSENT;
    if (settings.route && cursor.isAtSource()) {
      header.sourcePacket = true;
      header.codepoint = isTable ? FILE_MODE : settings.codepoint;
      header.objectLength = object.length;
      header.closeObject = cursor.isAtEnd();
      header.write(packet, null);
      cursor.nextPiece(packet, symbol);
      return;
    }
    if (isTable) {
      header.instanceId = instanceId;
      header.contentEncoding = settings.tableEncoding.cenc;
    }
    header.write(packet, isTable || settings.otiInPackets ? object.oti : null);
    cursor.next(packet, symbol);
  }

  private void startHeader(int codepoint, long toiHigh, long toiLow) {
    packet.reset();
    header.codepoint = codepoint;
    header.hasToi = true;
    header.toiHigh = toiHigh;
    header.toiLow = toiLow;
    header.closeSession = false;
    header.closeObject = false;
    header.sourcePacket = false;
    header.objectLength = LctHeader.ABSENT;
    header.instanceId = LctHeader.ABSENT;
    header.senderTime = LctHeader.ABSENT;
    header.contentEncoding = 0;
  }

  private Coding plan(FecScheme scheme, ObjectSource source) {
    try {
      return scheme.plan(
          source.length(), settings.symbolLength, settings.blockSymbols, settings.repairPercent);
    } catch (FecException e) {
      throw new IllegalArgumentException(
          scheme.name() + " cannot carry " + source.length() + " bytes: " + e.getMessage(), e);
    }
  }

  /** A session's settings. A value out of range is an {@link IllegalArgumentException}. */
  public static final class Builder implements Cloneable {
    private final long tsi;
    private int version = 1;
    private int symbolLength = 1400;
    private int blockSymbols = 64;
    private FecScheme scheme = FecSchemes.noCode();
    private FecScheme tableScheme = FecSchemes.noCode();
    private int repairPercent;
    private int depth = 1;
    private boolean hasFileTable = true;
    private boolean otiInPackets = true;
    private boolean sendsTime;
    private Encoding tableEncoding = Encoding.NONE;
    private Duration lifetime = Duration.ofHours(1);
    private int tableInterval = 1000;
    private int firstInstanceId;
    private Map<String, String> tableAttributes = Collections.emptyMap();
    private boolean route;
    private int codepoint = FILE_MODE;

    private Builder(long tsi) {
      this.tsi = within("TSI", tsi, 0, (1L << 48) - 1);
    }

    /** FLUTE version 1 (RFC 3926), the default, which OMA BCAST, DVB and MBMS use; or 2. */
    public Builder version(int version) {
      this.version = (int) within("FLUTE version", version, 1, 2);
      return this;
    }

    /** The most bytes in a symbol, 1,400 by default. Headers add 36 bytes to a file's packets. */
    public Builder symbolLength(int bytes) {
      symbolLength = (int) within("symbol length", bytes, 1, 65_000);
      return this;
    }

    /** The source symbols wanted in a block, 64 by default. The scheme may need another number. */
    public Builder blockSymbols(int symbols) {
      blockSymbols = (int) within("block length", symbols, 1, 1 << 16);
      return this;
    }

    /** Protects files and the file table with this many repair symbols per 100 source symbols. */
    public Builder fec(FecScheme scheme, int repairPercent) {
      this.repairPercent = (int) within("repair percentage", repairPercent, 0, 10_000);
      this.scheme = scheme;
      this.tableScheme = scheme;
      return this;
    }

    /** Gives the file table another scheme than the files. Call it after {@link #fec}. */
    public Builder tableFec(FecScheme scheme) {
      tableScheme = scheme;
      return this;
    }

    /** Sends from this many blocks in turn, which spreads a burst of loss over them all. */
    public Builder interleave(int blocks) {
      depth = (int) within("interleaving depth", blocks, 1, 1 << 16);
      return this;
    }

    /** Sends plain ALC, with no FDT. An empty file then has no packet at all. */
    public Builder withoutFileTable() {
      hasFileTable = false;
      return this;
    }

    /**
     * Sends ROUTE (RFC 9223) in file mode, with the file table as TOI 0. The only FEC is RaptorQ,
     * as a repair flow in the same channel, with one block for each file.
     */
    public Builder route() {
      return route(FILE_MODE);
    }

    /** Sends ROUTE with another codepoint, for files that the caller has wrapped to suit it. */
    public Builder route(int codepoint) {
      this.route = true;
      this.codepoint = (int) within("codepoint", codepoint, 0, 255);
      return this;
    }

    /** Leaves EXT_FTI out of files' packets, so that only their descriptions give the coding. */
    public Builder withoutExtFti() {
      otiInPackets = false;
      return this;
    }

    /** Puts the time of day into the file table's packets, as EXT_TIME. */
    public Builder withTime() {
      sendsTime = true;
      return this;
    }

    /** Compresses the file table, and says so with EXT_CENC. */
    public Builder tableEncoding(Encoding encoding) {
      tableEncoding = encoding;
      return this;
    }

    /** Adds attributes to the table's root. One in a namespace is named {@code {namespace}name}. */
    public Builder tableAttributes(Map<String, String> attributes) {
      attributes.keySet().forEach(OutgoingFile::checkName);
      tableAttributes = new LinkedHashMap<>(attributes);
      return this;
    }

    /** How long an FDT Instance is valid, an hour by default. */
    public Builder tableLifetime(Duration lifetime) {
      within("table lifetime in seconds", lifetime.toMillis() / 1000, 2, Integer.MAX_VALUE);
      this.lifetime = lifetime;
      return this;
    }

    /** Repeats the file table within a round after this many packets, 1,000 by default. */
    public Builder tableInterval(int packets) {
      tableInterval = (int) within("table interval", packets, 1, Integer.MAX_VALUE);
      return this;
    }

    /** The first FDT Instance ID, 0 by default. A restarted sender can go on from its last. */
    public Builder firstInstanceId(int id) {
      firstInstanceId = (int) within("FDT Instance ID", id, 0, LctHeader.INSTANCE_IDS - 1);
      return this;
    }

    /** Makes a sender, which later changes to this builder leave alone. */
    public FluteSender build() {
      try {
        Builder copy = (Builder) clone();
        if (route) {
          copy.fitRoute();
        }
        return new FluteSender(copy);
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    private void fitRoute() {
      within("TSI of a ROUTE channel", tsi, 0, 0xFFFF_FFFFL);
      if (scheme.encodingId() == 0) {
        repairPercent = 0;
        return;
      }
      FecScheme raptorQ = FecSchemes.raptorQ(Integer.MAX_VALUE);
      if (scheme.encodingId() != raptorQ.encodingId() || symbolLength % 4 != 0) {
        throw new IllegalArgumentException(
            "ROUTE takes no FEC but RaptorQ, with symbols of a multiple of 4 bytes");
      }
      scheme = raptorQ;
      tableScheme = FecSchemes.noCode();
      blockSymbols = 1 << 16;
    }

    private static long within(String name, long value, long least, long most) {
      if (value < least || value > most) {
        throw new IllegalArgumentException(
            "the " + name + " is " + value + ", not between " + least + " and " + most);
      }
      return value;
    }
  }
}
