package org.airguide.oma.sgdu;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.OmaDialect;

/**
 * The published layout (OMA SG 5.4.1.3). It is streamed, so only one fragment is held at a time.
 */
final class PublishedSgdu implements Sgdu {
  private static final int MAX_FRAGMENTS = 65_535;
  private static final int FIXED = 9;
  private static final int ENTRY = 12;
  static final int MAX_HEADER = FIXED + ENTRY * MAX_FRAGMENTS + 1;

  /** By {@code fragmentEncoding}. */
  static final List<SgduEntry.Body> BODIES =
      Arrays.asList(SgduEntry.Body.XML, SgduEntry.Body.SDP, SgduEntry.Body.USD, SgduEntry.Body.ADP);

  private final InputStream in;
  private final byte[] header;
  private final long[] order;
  private final long extensionOffset;
  private final int maxFragment;

  private PublishedSgdu(
      InputStream in, byte[] header, long[] order, long extensionOffset, int maxFragment) {
    this.in = in;
    this.header = header;
    this.order = order;
    this.extensionOffset = extensionOffset;
    this.maxFragment = maxFragment;
  }

  static Optional<Sgdu> open(InputStream in, int maxFragment) throws IOException {
    ByteReader fixed = new ByteReader(BoundedStreams.readUpTo(in, FIXED));
    if (fixed.remaining() < FIXED) {
      return Optional.empty();
    }
    long extensionOffset = fixed.u32();
    fixed.skip(2);
    int count = fixed.u24();
    if (count > MAX_FRAGMENTS || (count == 0 && in.read() >= 0)) {
      return Optional.empty();
    }
    byte[] header = BoundedStreams.readUpTo(in, count * ENTRY);
    if (header.length < count * ENTRY) {
      return Optional.empty();
    }
    // Each holds an offset above its entry's index, so that they sort into the payload's order.
    long[] order = new long[count];
    ByteReader entries = new ByteReader(header);
    for (int i = 0; i < count; i++) {
      entries.skip(8);
      order[i] = entries.u32() << 16 | i;
    }
    Arrays.sort(order);
    for (int i = 0; i < count; i++) {
      long offset = order[i] >> 16;
      if ((i == 0 ? offset != 0 : offset == order[i - 1] >> 16)
          || (extensionOffset != 0 && offset >= extensionOffset)) {
        return Optional.empty();
      }
    }
    return Optional.of(new PublishedSgdu(in, header, order, extensionOffset, maxFragment));
  }

  static byte[] write(List<SgduEntry> entries) {
    ByteWriter out = new ByteWriter().u32(0).u16(0).u24(entries.size());
    ByteWriter payload = new ByteWriter();
    for (SgduEntry sgduEntry : entries) {
      out.u32(sgduEntry.transportId()).u32(sgduEntry.version()).u32(payload.size());
      payload.u8(sgduEntry.body().publishedEncoding());
      if (sgduEntry.body() == SgduEntry.Body.XML) {
        payload.u8(sgduEntry.type());
      } else {
        payload
            .u32(sgduEntry.validity().start().map(NtpTime::seconds).orElse(0L))
            .u32(sgduEntry.validity().end().map(NtpTime::seconds).orElse(0L));
        payload.terminatedString(sgduEntry.id());
      }
      payload.bytes(sgduEntry.bytes());
    }
    return out.bytes(payload.toByteArray()).toByteArray();
  }

  @Override
  public OmaDialect dialect() {
    return OmaDialect.PUBLISHED;
  }

  @Override
  public void read(Entries entries) throws IOException {
    for (int i = 0; i < order.length; i++) {
      ByteReader entry =
          new ByteReader(ByteBuffer.wrap(header, (int) (order[i] & 0xFFFF) * ENTRY, ENTRY));
      long transportId = entry.u32();
      long end = i + 1 < order.length ? order[i + 1] >> 16 : extensionOffset;
      long length = end == 0 ? Long.MAX_VALUE : end - (order[i] >> 16);
      byte[] bytes = BoundedStreams.readUpTo(in, (int) Math.min(length, maxFragment + 1L));
      long read =
          bytes.length
              + (bytes.length > maxFragment
                  ? BoundedStreams.discard(in, length - bytes.length)
                  : 0);
      if (read == 0 || (end != 0 && read < length)) {
        throw new MalformedException(
            "it is cut short, within fragment " + (i + 1) + " of " + order.length);
      }
      SgduEntry sgduEntry;
      try {
        sgduEntry = piece(transportId, entry.u32(), new ByteReader(bytes));
      } catch (MalformedException e) {
        entries.skipped(transportId, String.valueOf(e.getMessage()));
        continue;
      }
      entries.take(sgduEntry);
    }
    // No extension is known, but a gzip checksum comes only after them.
    BoundedStreams.discard(in, Long.MAX_VALUE);
  }

  private SgduEntry piece(long transportId, long version, ByteReader bytes)
      throws MalformedException {
    checkLimit(bytes.remaining(), maxFragment, "bytes for a fragment");
    int encoding = bytes.u8();
    if (encoding >= BODIES.size()) {
      throw new MalformedException("its encoding " + encoding + " is unknown");
    }
    if (encoding == 0) {
      bytes.skip(1);
      return new SgduEntry(
          transportId, version, SgduEntry.Body.XML, bytes.bytes(bytes.remaining()));
    }
    Span validity =
        new Span(
            XmlValues.time(bytes.u32()).orElse(null), XmlValues.time(bytes.u32()).orElse(null));
    String id = bytes.terminatedString();
    return new SgduEntry(transportId, version, BODIES.get(encoding), bytes.bytes(bytes.remaining()))
        .withIdentity(id, validity);
  }
}
