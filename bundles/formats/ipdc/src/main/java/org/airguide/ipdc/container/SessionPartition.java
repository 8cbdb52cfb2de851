package org.airguide.ipdc.container;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** One stream of an ESG Session Partition Declaration (TS 102 471 8.4.2.1). */
public final class SessionPartition {
  private static final int HOURS = 0;
  private static final int SERVICE = 1;
  private static final int STRING = 0x0000;
  private static final int UNSIGNED_SHORT = 0x0101;

  public final Session session;

  private int fromHour;
  private int toHour = -1;
  private String firstService = "";
  private boolean includesFirst = true;
  private @Nullable String lastService;

  private SessionPartition(Session session) {
    this.session = session;
  }

  /** One for the services whose ids lie between two, both included. */
  public static SessionPartition ofServices(Session session, String first, String last) {
    SessionPartition partition = new SessionPartition(session);
    partition.firstService = first;
    partition.lastService = last;
    return partition;
  }

  /** Whether it may have something of interest. A field that is unknown limits nothing. */
  public boolean isNeeded(GuideFilter filter) {
    Instant now = Instant.EPOCH;
    Span depth =
        new Span(
            now.plusSeconds(3600L * fromHour),
            toHour < 0 ? null : now.plusSeconds(3600L * toHour + 1));
    return filter.takesTime(depth, Optional.of(now))
        && (filter.services().isEmpty() || filter.services().stream().anyMatch(this::covers));
  }

  private boolean covers(String service) {
    return UntrustedText.CODE_POINT_ORDER.compare(service, firstService) >= (includesFirst ? 0 : 1)
        && (lastService == null
            || UntrustedText.CODE_POINT_ORDER.compare(service, lastService) <= 0);
  }

  static List<SessionPartition> read(byte[] bytes) throws MalformedException {
    ByteReader in = new ByteReader(bytes);
    int[][] fields = new int[in.u8()][];
    boolean overlapping = in.u8() >= 0x80;
    for (int k = 0; k < fields.length; k++) {
      fields[k] = new int[] {in.u16(), in.u16(), in.u8()};
    }
    int count = in.u8();
    boolean ipv6 = in.u8() >= 0x80;
    List<SessionPartition> all = new ArrayList<>();
    while (all.size() < count) {
      in.skip(1);
      SessionPartition next = new SessionPartition(SessionAddresses.read(in, ipv6));
      for (int[] field : fields) {
        ByteReader values =
            in.slice(field[2] == 0 ? Vluimsbf8.read(in) : field[2] * (overlapping ? 2 : 1));
        if (field[0] == HOURS && field[1] == UNSIGNED_SHORT) {
          next.fromHour = overlapping ? values.u16() : 0;
          next.toHour = values.u16();
        } else if (field[0] == SERVICE && field[1] == STRING) {
          next.firstService = overlapping ? values.terminatedString() : "";
          next.lastService = values.terminatedString();
        }
      }
      all.add(next);
    }
    if (!overlapping && fields.length > 0) {
      all.forEach(one -> one.startAfter(all, fields));
    }
    return all;
  }

  /**
   * Without start values, a range begins where the next lower one ends, among the streams that
   * agree in the earlier fields.
   */
  private void startAfter(List<SessionPartition> all, int[][] fields) {
    List<SessionPartition> peers = new ArrayList<>(all);
    for (int[] field : fields) {
      if (field[0] == HOURS && toHour >= 0) {
        fromHour =
            peers.stream().mapToInt(one -> one.toHour).filter(end -> end < toHour).max().orElse(0);
        peers.removeIf(one -> one.toHour != toHour);
      } else if (field[0] == SERVICE && lastService != null) {
        String own = lastService;
        Optional<String> lower =
            peers.stream()
                .map(one -> requireNonNull(one.lastService))
                .filter(end -> UntrustedText.CODE_POINT_ORDER.compare(end, own) < 0)
                .max(UntrustedText.CODE_POINT_ORDER);
        firstService = lower.orElse("");
        includesFirst = !lower.isPresent();
        peers.removeIf(one -> !own.equals(one.lastService));
      } else {
        return;
      }
    }
  }

  /** Writes overlapping ranges of services. */
  public static byte[] write(List<SessionPartition> all) {
    ByteWriter out = new ByteWriter().u8(1).u8(0xFF).u16(SERVICE).u16(STRING).u8(0);
    out.u8(all.size()).u8(SessionAddresses.isIpv6(all.get(0).session) ? 0xFF : 0x7F);
    for (int i = 0; i < all.size(); i++) {
      SessionPartition one = all.get(i);
      SessionAddresses.write(out.u8(i), one.session);
      Vluimsbf8.prefix(
          out,
          new ByteWriter()
              .terminatedString(one.firstService)
              .terminatedString(requireNonNull(one.lastService))
              .toByteArray());
    }
    return out.toByteArray();
  }
}
