package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.fixtures.Hex;

/** Lays out the standard's tables field by field, without the project's own writer. */
public final class EsgBytes {
  public static final String CONTAINER = "application/vnd.dvb.esgcontainer";

  /** Table E.2 with raw XML, and a DecoderInit that declares nothing. */
  static final String RAW_INIT = "f3 7f 04 01  01 03 00 0000";

  static final String BIM_INIT = "f1 7f 05 3f 01  0080 1f 01";

  /** An entry of the management information, and what it points at. */
  record Entry(int kind, int version, int id, byte[] body) {}

  /** An object of a session. */
  record Item(long toi, String location, String type, byte[] bytes) {}

  private EsgBytes() {}

  static Entry xml(int id, int version, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int type = text.startsWith("<ESGMain") ? 0x20 : 0x21;
    return new Entry(
        0, version, id, join(Hex.bytes("%04x".formatted(type) + length(bytes.length)), bytes));
  }

  /** A vluimsbf8 of two bytes. */
  static String length(int count) {
    return "%02x%02x".formatted(0x80 | count >> 7, count & 0x7F);
  }

  static byte[] container(String... fragments) {
    return container(Map.of(), entries(fragments));
  }

  static List<Entry> entries(String... fragments) {
    return IntStream.range(0, fragments.length).mapToObj(i -> xml(i + 1, 0, fragments[i])).toList();
  }

  /** Takes further structures by their type and id. */
  static byte[] container(Map<Integer, byte[]> further, List<Entry> entries) {
    Map<Integer, byte[]> structures = new TreeMap<>(further);
    StringBuilder management = new StringBuilder("ff21");
    byte[] repository = new byte[0];
    for (Entry entry : entries) {
      management.append(
          "%02x %06x %02x %06x".formatted(entry.kind, repository.length, entry.version, entry.id));
      repository = join(repository, entry.body);
    }
    if (!entries.isEmpty()) {
      structures.put(0x0100, Hex.bytes(management.toString()));
      structures.put(0xE000, repository);
    }
    StringBuilder header = new StringBuilder("%02x".formatted(structures.size()));
    byte[] bodies = new byte[0];
    for (Map.Entry<Integer, byte[]> one : structures.entrySet()) {
      header.append(
          "%04x %06x %06x"
              .formatted(
                  one.getKey(), 1 + 8 * structures.size() + bodies.length, one.getValue().length));
      bodies = join(bodies, one.getValue());
    }
    return join(Hex.bytes(header.toString()), bodies);
  }

  static byte[] init(String message) {
    return container(Map.of(0xE200, Hex.bytes(message)), List.of());
  }

  static Item init() {
    return item(1, 0, init(RAW_INIT));
  }

  static Item item(int id, int version, byte[] container) {
    return new Item((long) id << 8 | version, "urn:dvb:ipdc:esg:cid:" + id, CONTAINER, container);
  }

  static Item item(int id, int version, String... fragments) {
    return item(id, version, container(fragments));
  }

  static String service(String id, String name) {
    return "<Service serviceID='%s'><ServiceName>%s</ServiceName></Service>".formatted(id, name);
  }

  /** A version 2 entry for a session of 233.252.0.1:4000, from any source. */
  static String onAir(int id, int tsi) {
    return "02 10 %02x 00 0d 3f 00000000 e9fc0001 0fa0 %04x".formatted(id, tsi);
  }

  /** A version 2 entry for some URLs. */
  static String onWeb(int id, int capability, String... urls) {
    String body =
        "%02x".formatted(capability << 6 | 0x30 | urls.length)
            + Stream.of(urls)
                .map(url -> length(url.length()) + Hex.of(url.getBytes(UTF_8)))
                .collect(Collectors.joining());
    return "02"
        + length(4 + body.length() / 2)
        + "%02x 01".formatted(id)
        + length(body.length() / 2)
        + body;
  }

  static byte[] access(String... entries) {
    return Hex.bytes("%04x".formatted(entries.length) + String.join("", entries));
  }

  static String providers(String... providers) {
    return "<ESGProviderDiscovery xmlns='urn:dvb:ipdc:esgbs:2005' xmlns:b='urn:dvb:ipdc:esgbs:2008'>"
        + String.join("", providers)
        + "</ESGProviderDiscovery>";
  }

  static String provider(String uri, int id, String... guides) {
    return "<ServiceProvider><ProviderURI>%s</ProviderURI><ProviderName>The %1$s</ProviderName><ProviderID>%d</ProviderID>%s</ServiceProvider>"
        .formatted(uri, id, String.join("", guides));
  }

  static String esg(String uri, String more, int... points) {
    return "<b:ESG><b:ESG_URI>%s</b:ESG_URI>%s%s</b:ESG>"
        .formatted(
            uri,
            more,
            IntStream.of(points)
                .mapToObj("<b:AccessPoint accessPointID='%d'/>"::formatted)
                .collect(Collectors.joining()));
  }

  /** The descriptors of version 2. */
  static Item[] bootstrap(String providers, String... entries) {
    byte[] access = access(entries);
    return new Item[] {
      new Item(
          2 + (providers.hashCode() & 0xFFFE),
          "pdd2",
          "application/vnd.dvb.ipdcesgpdd",
          providers.getBytes(UTF_8)),
      new Item(
          3 + (Arrays.hashCode(access) & 0xFFFE),
          "access2",
          "application/vnd.dvb.ipdcesgaccess2",
          access)
    };
  }

  public static String md5(byte[] bytes) {
    try {
      return Base64.getEncoder().encodeToString(MessageDigest.getInstance("MD5").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  static byte[] join(byte[] head, byte[] tail) {
    return ByteBuffer.allocate(head.length + tail.length).put(head).put(tail).array();
  }
}
