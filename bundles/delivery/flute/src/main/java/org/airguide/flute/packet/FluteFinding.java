package org.airguide.flute.packet;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What reception discards, repairs or refuses. */
public final class FluteFinding {
  public static final FindingCode HEADER = warning("bad-header", "RFC 5651 5.1");
  public static final FindingCode OTHER_TRAFFIC = note("other-traffic", "");
  public static final FindingCode PIECE = warning("route-bad-packet", "RFC 9223 6.1");
  public static final FindingCode WRAPPING = warning("route-wrapping", "RFC 9223 4");
  public static final FindingCode UNVERIFIED = note("route-unverified", "RFC 9223 4.4");
  public static final FindingCode REPAIR = warning("route-repair", "RFC 9223 5.6");
  public static final FindingCode SYMBOL = warning("bad-symbol", "RFC 5775 4.3");
  public static final FindingCode FEC_UNKNOWN = warning("fec-unknown", "RFC 6726 5");
  public static final FindingCode FEC_PARAMETERS = warning("fec-parameters", "RFC 5052 6.2");
  public static final FindingCode FEC_CHANGED = warning("fec-changed", "RFC 6726 5");
  public static final FindingCode FDT_PACKET = warning("fdt-bad-packet", "RFC 6726 3.4.1");
  public static final FindingCode FDT_MALFORMED = warning("fdt-malformed", "RFC 6726 3.4.2");
  public static final FindingCode FDT_REPAIRED = warning("fdt-repaired", "RFC 6726 3.4.2");
  public static final FindingCode FDT_ENTRY = warning("fdt-bad-entry", "RFC 6726 3.4.2");
  public static final FindingCode FDT_EXPIRED = warning("fdt-expired", "RFC 6726 3.3");
  public static final FindingCode FDT_ID_REUSED = note("fdt-id-reused", "RFC 6726 3.4.1");
  public static final FindingCode TOI_REUSED = note("toi-reused", "RFC 6726 3.3");
  public static final FindingCode UNDESCRIBED = note("undescribed", "RFC 6726 3.2");
  public static final FindingCode INCOMPLETE = warning("incomplete", "");
  public static final FindingCode DIGEST = warning("md5-mismatch", "RFC 6726 3.4.2");
  public static final FindingCode LENGTH = warning("length-mismatch", "RFC 6726 3.4.2");
  public static final FindingCode ENCODING = warning("content-encoding", "RFC 6726 3.4.2");
  public static final FindingCode LIMIT = warning("limit", "");
  public static final FindingCode INFLATION = warning("inflation-limit", "");
  public static final FindingCode SPOOL = new FindingCode("flute.spool-failed", Severity.ERROR, "");
  public static final FindingCode CHECKPOINT = warning("checkpoint-discarded", "");
  public static final FindingCode LISTENER =
      new FindingCode("flute.listener-failed", Severity.ERROR, "");

  private FluteFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("flute." + name, Severity.WARNING, clause);
  }

  private static FindingCode note(String name, String clause) {
    return new FindingCode("flute." + name, Severity.NOTE, clause);
  }
}
