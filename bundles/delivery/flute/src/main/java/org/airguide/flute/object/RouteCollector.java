package org.airguide.flute.object;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.MalformedException;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** Gathers the source packets of one ROUTE object (RFC 9223 6.1). */
public final class RouteCollector implements ObjectCollector, SymbolAssembly.Owner {
  /** What it tells of its object. */
  public interface Client {
    void report(FindingCode code, String detail);

    /** The data is lost, and has been released. */
    void failed(RefusedException why);
  }

  private final AssemblyResources resources;
  private final Client client;
  private @Nullable RouteByteRanges ranges;
  private @Nullable SymbolAssembly whole;
  private long describedLength = -1;

  /** The length in the last packet that was taken, or -1. It outranks the description's. */
  private long statedLength = -1;

  /** A length that the last packet gave against the data at hand, or that was refused. */
  private long oddLength = -1;

  private boolean refused;

  public RouteCollector(AssemblyResources resources, Client client) {
    this(resources, client, null);
  }

  public RouteCollector(
      AssemblyResources resources, Client client, @Nullable FileDescription known) {
    this.resources = resources;
    this.client = client;
    this.describedLength = known == null ? -1 : lengthBy(known);
  }

  /** The bytes of an object that is not whole yet, or null. */
  public @Nullable RouteByteRanges ranges() {
    return ranges;
  }

  @Override
  public void accept(AlcPacket packet) {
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
    } catch (RefusedException e) {
      refuse(e, stated);
    } catch (IOException e) {
      giveUp(e);
    }
  }

  @Override
  public void describe(FileDescription description) {
    describedLength = lengthBy(description);
    try {
      if (whole == null && (ranges != null || describedLength == 0)) {
        takeLength();
        finishIfWhole();
      }
    } catch (IOException e) {
      giveUp(e);
    }
  }

  @Override
  public @Nullable SymbolAssembly assembly() {
    return whole;
  }

  @Override
  public boolean hasData() {
    return ranges != null;
  }

  @Override
  public boolean isContradictedBy(AlcPacket packet) throws IOException {
    long stated = packet.header.objectLength;
    ByteBuffer data = packet.payload();
    return ranges != null
        && ((stated >= 0 && !ranges.fits(stated))
            || (data.remaining() > 4
                && ranges.isContradictedBy(data.getInt() & 0xFFFF_FFFFL, data)));
  }

  @Override
  public long receivedBytes() {
    return ranges == null ? -1 : ranges.count();
  }

  @Override
  public long length() {
    return ranges == null ? describedLength : ranges.length();
  }

  @Override
  public int overhead() {
    return 64 + (ranges == null ? 0 : ranges.overhead()) + (whole == null ? 0 : 300);
  }

  @Override
  public boolean isRefused() {
    return refused;
  }

  @Override
  public void drop() {
    if (ranges != null) {
      ranges.bytes.release();
    }
    ranges = null;
    whole = null;
    statedLength = -1;
  }

  @Override
  public void grown() {}

  @Override
  public void failed(RefusedException why) {
    drop();
    client.failed(why);
  }

  /** One damaged header must not cost an object, so it takes two in a row to start again. */
  private boolean agrees(long stated) {
    if (stated >= 0 && ranges != null && !ranges.fits(stated)) {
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

  private void collect(AlcPacket packet) throws IOException {
    ByteBuffer data = packet.payload();
    if (data.hasRemaining() && data.remaining() < 4) {
      throw new MalformedException("the packet ends inside its start offset");
    }
    long offset = data.hasRemaining() ? data.getInt() & 0xFFFF_FFFFL : -1;
    if (ranges != null && offset >= 0 && ranges.isContradictedBy(offset, data)) {
      client.report(FluteFinding.TOI_REUSED, "some of its bytes have come again with other values");
      drop();
    }
    if (whole != null) {
      return;
    }
    statedLength = packet.header.objectLength < 0 ? statedLength : packet.header.objectLength;
    RouteByteRanges held = takeLength();
    if (offset >= 0) {
      held.add(offset, data, packet.header.closeObject);
    }
    finishIfWhole();
  }

  private RouteByteRanges takeLength() throws IOException {
    long length = statedLength >= 0 ? statedLength : describedLength;
    if (length >= 0 && ranges != null && !ranges.fits(length)) {
      client.report(FluteFinding.PIECE, "what had arrived does not fit a length of " + length);
      ranges.bytes.release();
      ranges = null;
    }
    RouteByteRanges held = ranges == null ? new RouteByteRanges(resources, this::failed) : ranges;
    ranges = held;
    if (length >= 0) {
      held.setLength(length);
    }
    return held;
  }

  private void finishIfWhole() throws IOException {
    if (ranges != null && ranges.isWhole()) {
      whole = new SymbolAssembly(resources, ranges.bytes, ranges.length(), this);
    }
  }

  /** A wild offset or length costs its packet alone, if others have been taken. */
  private void refuse(RefusedException why, long stated) {
    if (ranges != null && ranges.count() > 0 && !ranges.bytes.isReleased()) {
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
      failed(RefusedException.of(failure));
    }
  }

  private static long lengthBy(FileDescription description) {
    return description.encoding() == null
        ? description.transferLength()
        : description.statedTransferLength;
  }
}
