package org.airguide.flute.session;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.MimePart;
import org.airguide.base.time.NtpTime;
import org.airguide.flute.fdt.FdtReader;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.fdt.FileTemplate;
import org.airguide.flute.fdt.ParsedFdt;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.jspecify.annotations.Nullable;

/**
 * One reading of an FDT Instance, which describes a session's objects and is shown to its
 * listeners.
 */
final class FdtApplier implements FdtReader.Visitor {
  /** With more jobs waiting than this, a table waits as bytes alone. */
  private static final int FEW_JOBS = 8;

  private final SessionObjects session;
  private final SessionServices services;
  private final String where;
  private final MimePart.Source source;
  private final ParsedFdt parsed;
  private final boolean counted;
  private final IntStream.Builder listed = IntStream.builder();
  private long expires;
  private String pattern = "";
  private FileDescription shared = FileDescription.NONE;
  private @Nullable FileTemplate template;

  FdtApplier(SessionObjects session, int instanceId, String where, MimePart.Source source) {
    this.session = session;
    this.services = session.services;
    this.where = where;
    this.source = source;
    this.counted = session.listeners.countRounds();
    this.parsed =
        new ParsedFdt(session.id, instanceId, source, session.isRoute, services.resources.limits);
    if (!counted || services.resources.queue.pending() > FEW_JOBS) {
      parsed.forgetFiles();
    }
  }

  /** Reads the table, and gives its length. */
  long read() throws IOException {
    long length = services.fdtReader.read(source, session.isRoute, this);
    template = pattern.isEmpty() ? null : new FileTemplate(pattern, shared);
    return length;
  }

  FdtInstance parsed() {
    return parsed;
  }

  /** The file template of a ROUTE table, or null. */
  @Nullable FileTemplate template() {
    return template;
  }

  /**
   * The fingerprints of the table and of its objects whose rounds are counted, if any. Ask once.
   */
  int[] listed() {
    int[] all = listed.add(CarouselRounds.fingerprint(session.id, parsed.id())).build().toArray();
    return all.length == 1 ? new int[0] : all;
  }

  @Override
  public boolean instance(String element, Map<String, String> root, Map<String, String> inherited)
      throws IOException {
    session.listeners.signal((listener, id) -> listener.fileTable(id, element));
    parsed.setRoot(root);
    expires = session.isRoute ? routeExpiry(root) : expiry(root.get(FdtSchema.EXPIRES));
    long now = services.time.epochSecond();
    if (now > expires) {
      report(
          FluteFinding.FDT_EXPIRED,
          "it expired at "
              + Instant.ofEpochSecond(expires)
              + ", and the time is "
              + Instant.ofEpochSecond(now));
      parsed.forgetFiles();
      return false;
    }
    shared = FileDescription.of(inherited);
    pattern = session.isRoute ? root.getOrDefault(FdtReader.TEMPLATE, "").trim() : "";
    return true;
  }

  @Override
  public void file(ObjectKey toi, FileDescription description) {
    ObjectTransfer transfer = session.describe(toi, description, expires);
    parsed.add(toi, description);
    if (counted && transfer.isCounted()) {
      listed.add(CarouselRounds.fingerprint(transfer.address(transfer.description())));
    }
  }

  @Override
  public void report(FindingCode code, String detail) {
    services.resources.findings.report(code, where, detail);
  }

  private long expiry(@Nullable String text) {
    long seconds = FileDescription.parse(text == null ? null : text.trim());
    if (seconds < 0 || seconds > 0xFFFF_FFFFL) {
      report(FluteFinding.FDT_REPAIRED, "it has no usable Expires, so it is taken to last");
      return Long.MAX_VALUE;
    }
    return NtpTime.toEpochSecond(seconds);
  }

  /** With maxExpiresDelta, Expires does not count (RFC 9223 6.3.3). All ones stands for never. */
  private static long routeExpiry(Map<String, String> root) {
    long seconds = FileDescription.parse(root.getOrDefault(FdtSchema.EXPIRES, "").trim());
    return seconds <= 0 || seconds >= 0xFFFF_FFFFL || root.containsKey(FdtReader.EXPIRES_DELTA)
        ? Long.MAX_VALUE
        : NtpTime.toEpochSecond(seconds);
  }
}
