package org.airguide.oma;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;

/** Writes guide objects from the standard's tables, without the project's own writer. */
public final class OmaBytes {
  /** An entry of a draft unit. An operation of -1 leaves the field out. */
  public record Entry(int transportId, long version, int operation, String text) {}

  private static final Pattern TIME = Pattern.compile("@([+-]\\d+)");

  private OmaBytes() {}

  /** UTF-8, in which {@code @+30} becomes the NTP time 30 minutes after the rig's noon. */
  public static byte[] bytes(String text) {
    return TIME.matcher(text)
        .replaceAll(
            minutes ->
                Long.toString(
                    at(Integer.parseInt(minutes.group(1))).getEpochSecond() + 2_208_988_800L))
        .getBytes(UTF_8);
  }

  public static Instant at(int minutes) {
    return OmaRig.NOON.plusSeconds(60L * minutes);
  }

  public static byte[] published(String... fragments) {
    ByteBuffer header =
        ByteBuffer.allocate(9 + 12 * fragments.length)
            .putInt(0)
            .put((byte) 0)
            .putInt(fragments.length);
    ByteArrayOutputStream payload = new ByteArrayOutputStream();
    for (String fragment : fragments) {
      header.putInt(header.position()).putInt(0).putInt(payload.size());
      payload.writeBytes(new byte[2]);
      payload.writeBytes(bytes(fragment));
    }
    return join(header.array(), payload.toByteArray());
  }

  public static byte[] draft(Entry... entries) {
    boolean updates = entries[0].operation >= 0;
    ByteBuffer header =
        ByteBuffer.allocate(4 + (updates ? 14 : 10) * entries.length).putInt(entries.length);
    ByteArrayOutputStream payload = new ByteArrayOutputStream();
    for (Entry entry : entries) {
      header.putInt(entry.transportId).putInt((int) entry.version);
      if (updates) {
        header.putInt(entry.operation);
      }
      header.putShort((short) payload.size());
      payload.writeBytes(new byte[updates ? 7 : 5]);
      payload.write(entry.text.startsWith("v=0") ? 0 : 1);
      payload.writeBytes(bytes(entry.text));
    }
    return join(header.array(), payload.toByteArray());
  }

  public static byte[] draft(String... fragments) {
    return draft(
        Stream.of(fragments)
            .map(text -> new Entry(text.hashCode(), 0, -1, text))
            .toArray(Entry[]::new));
  }

  public static byte[] join(byte[] head, byte[] tail) {
    return ByteBuffer.allocate(head.length + tail.length).put(head).put(tail).array();
  }

  public static String service(String id, long version, String attributes, String name) {
    return "<Service id='%s' version='%d' %s><Name>%s</Name></Service>"
        .formatted(id, version, attributes, name);
  }

  public static String service(String id, String children) {
    return "<Service id='%s' version='0'><Name>%1$s</Name>%s</Service>".formatted(id, children);
  }

  public static String content(String id, String children) {
    return "<Content id='%s' version='0'><Name>%1$s</Name>%s</Content>".formatted(id, children);
  }

  public static String schedule(String id, String service, String attributes, String... showings) {
    return "<Schedule id='%s' version='0' %s><ServiceReference idRef='%s'/>%s</Schedule>"
        .formatted(id, attributes, service, String.join("", showings));
  }

  public static String showing(String content, int from, int to) {
    return "<ContentReference idRef='%s'><PresentationWindow startTime='@%+d' endTime='@%+d' id='%d'/></ContentReference>"
        .formatted(content, from, to, Math.abs(from));
  }

  public static String sgdd(String id, long version, String... entries) {
    return "<ServiceGuideDeliveryDescriptor id='%s' version='%d'>%s</ServiceGuideDeliveryDescriptor>"
        .formatted(id, version, String.join("", entries));
  }

  /** A DescriptorEntry with one unit. Each fragment is given as {@code id:version}. */
  public static String entry(String head, String unitAttributes, String... fragments) {
    String lines =
        Stream.of(fragments)
            .map(
                one ->
                    "<Fragment transportID='1' id='%s' version='%s' fragmentEncoding='0'/>"
                        .formatted((Object[]) one.split(":")))
            .collect(Collectors.joining());
    return "<DescriptorEntry>%s<ServiceGuideDeliveryUnit %s>%s</ServiceGuideDeliveryUnit></DescriptorEntry>"
        .formatted(head, unitAttributes, lines);
  }

  public static String transport(Flow flow, int tsi, String more) {
    return "<Transport ipAddress='%s' port='%d' transmissionSessionID='%d' %s/>"
        .formatted(flow.destination().getHostAddress(), flow.port(), tsi, more);
  }
}
