package org.airguide.oma.sgdu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.element.OmaDialect;

/**
 * The draft's layout, with or without {@code updatedescriptor}. Offsets have 16 bits, so it is read
 * whole.
 */
final class DraftSgdu implements Sgdu {
  private static final int FORMAT = 4;

  private final byte[] bytes;
  private final boolean updates;
  private final int count;
  private final int[] starts;
  private final int maxFragment;

  private DraftSgdu(byte[] bytes, boolean updates, int maxFragment) throws MalformedException {
    this.bytes = bytes;
    this.updates = updates;
    this.maxFragment = maxFragment;
    ByteReader in = new ByteReader(bytes);
    in.skip(2);
    count = in.u16();
    ByteReader header = in.slice((long) count * entryLength());
    int payload = in.position();
    starts = new int[count + 1];
    starts[count] = bytes.length;
    boolean pastPrefix = false;
    for (int i = 0; i < count; i++) {
      header.skip(entryLength() - 2);
      int offset = header.u16();
      // An offset may point at its entry, or past the entry's prefix at the fragment itself.
      pastPrefix = i == 0 ? offset != 0 : pastPrefix;
      starts[i] = payload + offset - (pastPrefix ? prefixBefore(payload + offset, payload) : 0);
      if (i == 0 ? starts[i] != payload : starts[i] < starts[i - 1] || starts[i] > bytes.length) {
        throw new MalformedException("its offsets do not fit it");
      }
    }
    if (count == 0 && payload != bytes.length) {
      throw new MalformedException("it has a payload but no entries");
    }
  }

  /** Of the layouts whose header fits, takes the one under which more entries make sense. */
  static Optional<Sgdu> open(InputStream in, Set<SgduLayout> layouts, int maxFragment)
      throws IOException {
    byte[] bytes = BoundedStreams.readUpTo(in, 4 + 14 * 0xFFFF + 0xFFFF + 8 + maxFragment + 1);
    DraftSgdu best = null;
    int bestSense = -1;
    for (SgduLayout layout : Arrays.asList(SgduLayout.DRAFT, SgduLayout.UPDATES)) {
      Optional<DraftSgdu> sgdu =
          layouts.contains(layout) ? fit(bytes, layout, maxFragment) : Optional.empty();
      int sense = sgdu.map(DraftSgdu::sensibleEntries).orElse(-1);
      if (sgdu.isPresent() && sense > bestSense && (sense > 0 || sgdu.get().count == 0)) {
        best = sgdu.get();
        bestSense = sense;
      }
    }
    return Optional.ofNullable(best);
  }

  static byte[] write(List<SgduEntry> entries, SgduLayout layout) {
    ByteWriter out = new ByteWriter().u16(0).u16(entries.size());
    ByteWriter payload = new ByteWriter();
    for (SgduEntry sgduEntry : entries) {
      out.u32(sgduEntry.transportId()).u32(sgduEntry.version());
      if (layout == SgduLayout.UPDATES) {
        out.u32(sgduEntry.operation().orElse(UpdateOperation.REPLACE).number());
      }
      out.u16(payload.size());
      int format =
          sgduEntry.body() == SgduEntry.Body.ENVELOPE_3GPP
              ? 1
              : sgduEntry.body() == SgduEntry.Body.ENVELOPE_3GPP2 ? 2 : 0;
      payload.u32(format);
      if (format == 0) {
        payload.unsigned(
            layout == SgduLayout.UPDATES ? 4 : 2, sgduEntry.body() == SgduEntry.Body.SDP ? 0 : 1);
      }
      payload.bytes(sgduEntry.bytes());
    }
    return out.bytes(payload.toByteArray()).toByteArray();
  }

  @Override
  public OmaDialect dialect() {
    return OmaDialect.DRAFT;
  }

  @Override
  public void read(Entries entries) throws IOException {
    for (int i = 0; i < count; i++) {
      SgduEntry sgduEntry;
      try {
        sgduEntry = piece(i);
      } catch (MalformedException e) {
        entries.skipped(entry(i).u32(), String.valueOf(e.getMessage()));
        continue;
      }
      entries.take(sgduEntry);
    }
  }

  private static Optional<DraftSgdu> fit(byte[] bytes, SgduLayout layout, int maxFragment) {
    try {
      return Optional.of(new DraftSgdu(bytes, layout == SgduLayout.UPDATES, maxFragment));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private int sensibleEntries() {
    int sensible = 0;
    for (int i = 0; i < count; i++) {
      sensible += isSensible(i) ? 1 : 0;
    }
    return sensible;
  }

  private boolean isSensible(int index) {
    try {
      SgduEntry sgduEntry = piece(index);
      byte[] head = Arrays.copyOf(sgduEntry.bytes(), Math.min(64, sgduEntry.bytes().length));
      return sgduEntry.body() == SgduEntry.Body.ENVELOPE_3GPP2
          || (head.length == 0 && sgduEntry.operation().equals(Optional.of(UpdateOperation.DELETE)))
          || (sgduEntry.body() == SgduEntry.Body.SDP
              ? Sdp.startsLikeSdp(new String(head, UTF_8))
              : XmlReader.startsLikeXml(head));
    } catch (MalformedException e) {
      return false;
    }
  }

  private SgduEntry piece(int index) throws MalformedException {
    ByteReader entry = entry(index);
    ByteReader in =
        new ByteReader(ByteBuffer.wrap(bytes, starts[index], starts[index + 1] - starts[index]));
    SgduEntry.Body body = in.remaining() == 0 ? SgduEntry.Body.XML : body(in);
    checkLimit(in.remaining(), maxFragment, "bytes for a fragment");
    SgduEntry sgduEntry = new SgduEntry(entry.u32(), entry.u32(), body, in.bytes(in.remaining()));
    if (!updates) {
      return sgduEntry;
    }
    long number = entry.u32();
    return sgduEntry.with(
        UpdateOperation.of(number)
            .orElseThrow(
                () -> new MalformedException("its updatedescriptor " + number + " is unknown")));
  }

  private SgduEntry.Body body(ByteReader in) throws MalformedException {
    long format = in.u32();
    if (format == 1 || format == 2) {
      return format == 1 ? SgduEntry.Body.ENVELOPE_3GPP : SgduEntry.Body.ENVELOPE_3GPP2;
    }
    long encoding = in.unsigned(encodingLength());
    if (format != 0 || encoding > 1) {
      throw new MalformedException(
          "its envelope format " + format + " or its encoding " + encoding + " is unknown");
    }
    return encoding == 0 ? SgduEntry.Body.SDP : SgduEntry.Body.XML;
  }

  /**
   * An OMA entry's prefix starts with four zeros. An envelope's is only its format, which is not 0.
   */
  private int prefixBefore(int position, int payload) throws MalformedException {
    int full = FORMAT + encodingLength();
    if (position > bytes.length) {
      throw new MalformedException("its offsets do not fit it");
    }
    return position - full >= payload && ByteBuffer.wrap(bytes).getInt(position - full) == 0
        ? full
        : FORMAT;
  }

  private ByteReader entry(int index) {
    return new ByteReader(ByteBuffer.wrap(bytes, 4 + index * entryLength(), entryLength()));
  }

  private int entryLength() {
    return updates ? 14 : 10;
  }

  private int encodingLength() {
    return updates ? 4 : 2;
  }
}
