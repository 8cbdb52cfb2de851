package org.airguide.oma.unit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.oma.model.Dialect;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Sdp;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.XmlReader;

/**
 * The draft's layout, with or without {@code updatedescriptor}. Offsets have 16 bits, so it is read
 * whole.
 */
final class DraftUnit implements Unit {
  private static final int FORMAT = 4;

  private final byte[] bytes;
  private final boolean updates;
  private final int count;
  private final int[] starts;
  private final int maxFragment;

  private DraftUnit(byte[] bytes, boolean updates, int maxFragment) throws MalformedException {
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
  static Optional<Unit> open(InputStream in, Set<Layout> layouts, int maxFragment)
      throws IOException {
    byte[] bytes = Streams.readUpTo(in, 4 + 14 * 0xFFFF + 0xFFFF + 8 + maxFragment + 1);
    DraftUnit best = null;
    int bestSense = -1;
    for (Layout layout : Arrays.asList(Layout.DRAFT, Layout.UPDATES)) {
      Optional<DraftUnit> unit =
          layouts.contains(layout) ? fit(bytes, layout, maxFragment) : Optional.empty();
      int sense = unit.map(DraftUnit::sensibleEntries).orElse(-1);
      if (unit.isPresent() && sense > bestSense && (sense > 0 || unit.get().count == 0)) {
        best = unit.get();
        bestSense = sense;
      }
    }
    return Optional.ofNullable(best);
  }

  static byte[] write(List<Piece> pieces, Layout layout) {
    ByteWriter out = new ByteWriter().u16(0).u16(pieces.size());
    ByteWriter payload = new ByteWriter();
    for (Piece piece : pieces) {
      out.u32(piece.transportId()).u32(piece.version());
      if (layout == Layout.UPDATES) {
        out.u32(piece.operation().orElse(Operation.REPLACE).number());
      }
      out.u16(payload.size());
      int format =
          piece.body() == Piece.Body.ENVELOPE_3GPP
              ? 1
              : piece.body() == Piece.Body.ENVELOPE_3GPP2 ? 2 : 0;
      payload.u32(format);
      if (format == 0) {
        payload.unsigned(layout == Layout.UPDATES ? 4 : 2, piece.body() == Piece.Body.SDP ? 0 : 1);
      }
      payload.bytes(piece.bytes());
    }
    return out.bytes(payload.toByteArray()).toByteArray();
  }

  @Override
  public Dialect dialect() {
    return Dialect.DRAFT;
  }

  @Override
  public void read(Pieces pieces) throws IOException {
    for (int i = 0; i < count; i++) {
      Piece piece;
      try {
        piece = piece(i);
      } catch (MalformedException e) {
        pieces.skipped(entry(i).u32(), String.valueOf(e.getMessage()));
        continue;
      }
      pieces.take(piece);
    }
  }

  private static Optional<DraftUnit> fit(byte[] bytes, Layout layout, int maxFragment) {
    try {
      return Optional.of(new DraftUnit(bytes, layout == Layout.UPDATES, maxFragment));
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
      Piece piece = piece(index);
      byte[] head = Arrays.copyOf(piece.bytes(), Math.min(64, piece.bytes().length));
      return piece.body() == Piece.Body.ENVELOPE_3GPP2
          || (head.length == 0 && piece.operation().equals(Optional.of(Operation.DELETE)))
          || (piece.body() == Piece.Body.SDP
              ? Sdp.startsLikeSdp(new String(head, UTF_8))
              : XmlReader.startsLikeXml(head));
    } catch (MalformedException e) {
      return false;
    }
  }

  private Piece piece(int index) throws MalformedException {
    ByteReader entry = entry(index);
    ByteReader in =
        new ByteReader(ByteBuffer.wrap(bytes, starts[index], starts[index + 1] - starts[index]));
    Piece.Body body = in.remaining() == 0 ? Piece.Body.XML : body(in);
    if (in.remaining() > maxFragment) {
      throw new MalformedException("past the limit of " + maxFragment + " bytes for a fragment");
    }
    Piece piece = new Piece(entry.u32(), entry.u32(), body, in.bytes(in.remaining()));
    if (!updates) {
      return piece;
    }
    long number = entry.u32();
    return piece.with(
        Operation.of(number)
            .orElseThrow(
                () -> new MalformedException("its updatedescriptor " + number + " is unknown")));
  }

  private Piece.Body body(ByteReader in) throws MalformedException {
    long format = in.u32();
    if (format == 1 || format == 2) {
      return format == 1 ? Piece.Body.ENVELOPE_3GPP : Piece.Body.ENVELOPE_3GPP2;
    }
    long encoding = in.unsigned(encodingLength());
    if (format != 0 || encoding > 1) {
      throw new MalformedException(
          "its envelope format " + format + " or its encoding " + encoding + " is unknown");
    }
    return encoding == 0 ? Piece.Body.SDP : Piece.Body.XML;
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
