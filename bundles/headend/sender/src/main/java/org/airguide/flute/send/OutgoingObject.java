package org.airguide.flute.send;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.api.delivery.FileEntry;
import org.airguide.fec.Coding;

/** An object on the air: a file or an FDT Instance, with its number and its coding. */
final class OutgoingObject {
  final BigInteger toi;
  final long toiHigh;
  final long toiLow;
  final ObjectSource source;

  /** Its own length. That of the source is more if ROUTE pads it for repair. */
  final long length;

  final Coding coding;
  final byte[] oti;
  final Map<String, String> attributes;

  /** Set when it is removed or replaced, so that a round in progress skips the rest of it. */
  boolean withdrawn;

  OutgoingObject(
      BigInteger toi,
      ObjectSource source,
      long length,
      Coding coding,
      Map<String, String> attributes) {
    this.toi = toi;
    this.toiHigh = toi.shiftRight(64).longValue();
    this.toiLow = toi.longValue();
    this.source = source;
    this.length = length;
    this.coding = coding;
    this.oti = coding.oti();
    this.attributes = attributes;
  }

  FileEntry entry(boolean withCoding) {
    Map<String, String> all = new LinkedHashMap<>(attributes);
    if (withCoding) {
      all.putAll(coding.attributes());
    }
    return new FileEntry(toi, all);
  }
}
