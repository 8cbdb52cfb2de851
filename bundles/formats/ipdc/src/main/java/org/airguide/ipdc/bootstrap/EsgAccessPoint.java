package org.airguide.ipdc.bootstrap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.container.SessionAddresses;
import org.airguide.ipdc.container.Vluimsbf8;

/** An entry of the ESGAccessDescriptor, of version 1 (TS 102 471 H.2) or 2 (9.1.2). */
public final class EsgAccessPoint {
  public static final String MEDIA_TYPE = "application/vnd.dvb.ipdcesgaccess";
  public static final String MEDIA_TYPE_2 = MEDIA_TYPE + "2";

  /** What it offers. The first three are in the order of table 16. */
  public enum Role {
    REPAIR,
    COMPLEMENTARY,
    INTERACTIVE,
    SINGLE_STREAM,
    MULTIPLE_STREAM
  }

  public final int version;

  /** The ProviderID in version 1, and the AccessPointID in version 2. */
  public final int id;

  public final Role role;
  public final Optional<Session> session;
  public final List<String> urls;

  private EsgAccessPoint(
      int version, int id, Role role, Optional<Session> session, List<String> urls) {
    this.version = version;
    this.id = id;
    this.role = role;
    this.session = session;
    this.urls = urls;
  }

  public static EsgAccessPoint onAir(int version, int id, boolean multiple, Session session) {
    return new EsgAccessPoint(
        version,
        id,
        multiple ? Role.MULTIPLE_STREAM : Role.SINGLE_STREAM,
        Optional.of(session),
        Collections.emptyList());
  }

  public static EsgAccessPoint onWeb(int id, Role role, List<String> urls) {
    return new EsgAccessPoint(2, id, role, Optional.empty(), urls);
  }

  /** Reads a descriptor. Entries of later versions, tags and capabilities are passed over. */
  public static List<EsgAccessPoint> read(byte[] descriptor) throws MalformedException {
    ByteReader in = new ByteReader(descriptor);
    List<EsgAccessPoint> points = new ArrayList<>();
    for (int left = in.u16(); left > 0; left--) {
      int version = in.u8();
      ByteReader entry = in.slice(Vluimsbf8.read(in));
      if (version == 1) {
        int flags = entry.u8();
        points.add(broadcast(1, entry.u16(), flags, entry));
      } else if (version == 2) {
        int id = entry.u8();
        int tag = entry.u8();
        ByteReader body = entry.slice(Vluimsbf8.read(entry));
        if (tag == 0) {
          points.add(broadcast(2, id, body.u8(), body));
        } else if (tag == 1) {
          interactive(id, body).ifPresent(points::add);
        }
      }
    }
    return points;
  }

  public static byte[] write(List<EsgAccessPoint> points) {
    ByteWriter out = new ByteWriter().u16(points.size());
    points.forEach(point -> Vluimsbf8.prefix(out.u8(point.version), point.entry()));
    return out.toByteArray();
  }

  private static EsgAccessPoint broadcast(int version, int id, int flags, ByteReader in)
      throws MalformedException {
    return onAir(version, id, flags >= 0x80, SessionAddresses.read(in, (flags & 0x40) != 0));
  }

  private static Optional<EsgAccessPoint> interactive(int id, ByteReader in)
      throws MalformedException {
    int flags = in.u8();
    List<String> urls = new ArrayList<>();
    while (urls.size() < (flags & 0x0F)) {
      urls.add(UntrustedText.utf8(in.bytes(Vluimsbf8.read(in))));
    }
    return flags >> 6 == 3
        ? Optional.empty()
        : Optional.of(onWeb(id, Role.values()[flags >> 6], urls));
  }

  private byte[] entry() {
    ByteWriter body = new ByteWriter();
    if (session.isPresent()) {
      body.u8(
          (role == Role.MULTIPLE_STREAM ? 0x80 : 0)
              | (SessionAddresses.isIpv6(session.get()) ? 0x7F : 0x3F));
      SessionAddresses.write(version == 1 ? body.u16(id) : body, session.get());
    } else {
      body.u8(Arrays.asList(Role.values()).indexOf(role) << 6 | 0x30 | urls.size());
      urls.forEach(url -> Vluimsbf8.prefix(body, url.getBytes(UTF_8)));
    }
    return version == 1
        ? body.toByteArray()
        : Vluimsbf8.prefix(
                new ByteWriter().u8(id).u8(session.isPresent() ? 0 : 1), body.toByteArray())
            .toByteArray();
  }
}
