package org.airguide.flute;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.airguide.api.finding.FindingCode;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** Gathers the source packets of one ROUTE object (RFC 9223 6.1). */
final class RouteIntake implements Collector, Assembly.Owner {
  /** What it tells of its object. */
  interface Client {
    void report(FindingCode code, String detail);

    /** The data is lost, and has been released. */
    void failed(Refusal why);
  }

  private final Reception reception;
  private final Client client;
  private @Nullable Pieces pieces;
  private @Nullable Assembly whole;
  private long describedLength = -1;

  /** The length in the last packet that was taken, or -1. It outranks the description's. */
  private long statedLength = -1;

  /** A length that the last packet gave against the data at hand, or that was refused. */
  private long oddLength = -1;

  private boolean refused;

  RouteIntake(Reception reception, Client client) {
    this(reception, client, null);
  }

  RouteIntake(Reception reception, Client client, @Nullable Description known) {
    this.reception = reception;
    this.client = client;
    this.describedLength = known == null ? -1 : lengthBy(known);
  }

  /** The bytes of an object that is not whole yet, or null. */
  @Nullable Pieces pieces() {
    return pieces;
  }

  @Override
  public void accept(Packet packet) {
    long stated = packet.header.objectLength;
    if (refused && stated >= 0 && stated == oddLength) {
      return;
    }
    refused = false;
    try {
      if (agrees(stated)) {
        collect(packet);
      }
    } catch (MalformedException e) {
      client.report(FluteFinding.PIECE, String.valueOf(e.getMessage()));
    } catch (Refusal e) {
      refuse(e, stated);
    } catch (IOException e) {
      giveUp(e);
    }
  }

  @Override
  public void describe(Description description) {
    describedLength = lengthBy(description);
    try {
      if (whole == null && (pieces != null || describedLength == 0)) {
        takeLength();
        finishIfWhole();
      }
    } catch (IOException e) {
      giveUp(e);
    }
  }

  @Override
  public @Nullable Assembly assembly() {
    return whole;
  }

  @Override
  public boolean hasData() {
    return pieces != null;
  }

  @Override
  public boolean isContradictedBy(Packet packet) throws IOException {
    long stated = packet.header.objectLength;
    ByteBuffer data = packet.payload();
    return pieces != null
        && ((stated >= 0 && !pieces.fits(stated))
            || (data.remaining() > 4
                && pieces.isContradictedBy(data.getInt() & 0xFFFF_FFFFL, data)));
  }

  @Override
  public long receivedBytes() {
    return pieces == null ? -1 : pieces.count();
  }

  @Override
  public long length() {
    return pieces == null ? describedLength : pieces.length();
  }

  @Override
  public int overhead() {
    return 64 + (pieces == null ? 0 : pieces.overhead()) + (whole == null ? 0 : 300);
  }

  @Override
  public boolean isRefused() {
    return refused;
  }

  @Override
  public void drop() {
    if (pieces != null) {
      pieces.bytes.release();
    }
    pieces = null;
    whole = null;
    statedLength = -1;
  }

  @Override
  public void grown() {}

  @Override
  public void failed(Refusal why) {
    drop();
    client.failed(why);
  }

  /** One damaged header must not cost an object, so it takes two in a row to start again. */
  private boolean agrees(long stated) {
    if (stated >= 0 && pieces != null && !pieces.fits(stated)) {
      client.report(FluteFinding.PIECE, "a packet gives it another length, of " + stated);
      if (stated != oddLength) {
        oddLength = stated;
        return false;
      }
      drop();
    }
    oddLength = -1;
    return true;
  }

  private void collect(Packet packet) throws IOException {
    ByteBuffer data = packet.payload();
    if (data.hasRemaining() && data.remaining() < 4) {
      throw new MalformedException("the packet ends inside its start offset");
    }
    long offset = data.hasRemaining() ? data.getInt() & 0xFFFF_FFFFL : -1;
    if (pieces != null && offset >= 0 && pieces.isContradictedBy(offset, data)) {
      client.report(FluteFinding.TOI_REUSED, "some of its bytes have come again with other values");
      drop();
    }
    if (whole != null) {
      return;
    }
    statedLength = packet.header.objectLength < 0 ? statedLength : packet.header.objectLength;
    Pieces held = takeLength();
    if (offset >= 0) {
      held.add(offset, data, packet.header.closeObject);
    }
    finishIfWhole();
  }

  private Pieces takeLength() throws IOException {
    long length = statedLength >= 0 ? statedLength : describedLength;
    if (length >= 0 && pieces != null && !pieces.fits(length)) {
      client.report(FluteFinding.PIECE, "what had arrived does not fit a length of " + length);
      pieces.bytes.release();
      pieces = null;
    }
    Pieces held = pieces == null ? new Pieces(reception, this::failed) : pieces;
    pieces = held;
    if (length >= 0) {
      held.setLength(length);
    }
    return held;
  }

  private void finishIfWhole() throws IOException {
    if (pieces != null && pieces.isWhole()) {
      whole = new Assembly(reception, pieces.bytes, pieces.length(), this);
    }
  }

  /** A wild offset or length costs its packet alone, if others have been taken. */
  private void refuse(Refusal why, long stated) {
    if (pieces != null && pieces.count() > 0 && !pieces.bytes.isReleased()) {
      statedLength = -1;
      client.report(why.code, "a packet was discarded: " + why.detail());
    } else {
      refused = true;
      oddLength = stated;
      giveUp(why);
    }
  }

  /** An eviction has already been reported by the time that its exception arrives here. */
  private void giveUp(IOException failure) {
    if (hasData()) {
      failed(Refusal.of(failure));
    }
  }

  private static long lengthBy(Description description) {
    return description.encoding() == null
        ? description.transferLength()
        : description.statedTransferLength;
  }
}
