package org.airguide.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;

/**
 * One export of an invented head-end, laid out from the standards' tables with none of the
 * project's guide writers. Each of its two services has its schedule and its content in objects of
 * their own.
 *
 * @param version of its descriptor, its fragments and its file tables
 * @param serial is in each title, and in the programmes' length, so that no two exports are alike
 * @param firstId of its IPDC containers, and a part of its OMA descriptor's id
 */
record InventedEdition(
    String city,
    String serviceIds,
    String programmeIds,
    int version,
    int firstId,
    int firstToi,
    int serial) {
  static final Instant START = Instant.parse("2030-05-02T00:00:00Z");
  static final int MINUTES = 180;

  private static final int SERVICES = 2;
  private static final long NTP = 2_208_988_800L;

  /** The title that each service has at each start, by its name. */
  Map<String, Map<Instant, String>> listing() {
    Map<String, Map<Instant, String>> listing = new TreeMap<>();
    for (int service = 0; service < SERVICES; service++) {
      Map<Instant, String> titles = new TreeMap<>();
      for (int slot = 0; slot < slots(); slot++) {
        titles.put(start(slot), title(service, slot));
      }
      listing.put(name(service), titles);
    }
    return listing;
  }

  /** Its sessions, in the order in which a round sends them. */
  List<FluteSender> carousel(boolean ipdc, boolean fullTables) {
    List<List<String>> objects = new ArrayList<>();
    objects.add(new ArrayList<>());
    for (int service = 0; service < SERVICES; service++) {
      objects.get(0).add(ipdc ? ipdcService(service) : omaService(service));
      objects.add(ipdc ? events(service) : List.of(schedule(service)));
      objects.add(contents(service, ipdc));
    }
    FluteSender first = sender(1, fullTables);
    if (ipdc) {
      // Table E.2 of TS 102 471 for raw XML, and a DecoderInit that declares nothing.
      byte[] init = {(byte) 0xF3, 0x7F, 4, 1, 1, 3, 0, 0, 0};
      putContainer(first, 1, 1, container(new int[] {0xE200}, init));
      for (int i = 0; i < objects.size(); i++) {
        putContainer(first, firstId + 2 + i, firstToi + 2 + i, container(objects.get(i)));
      }
      return List.of(first);
    }
    FluteSender second = sender(2, fullTables);
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < objects.size(); i++) {
      second.put(
          BigInteger.valueOf(firstToi + i + 1),
          OutgoingFile.of("unit-" + i, unit(objects.get(i)))
              .withType("application/vnd.oma.bcast.sgdu"));
      lines.append("<ServiceGuideDeliveryUnit transportObjectID='%d'>".formatted(firstToi + i + 1));
      for (String fragment : objects.get(i)) {
        lines.append(
            "<Fragment transportID='1' id='%s' version='%d' fragmentEncoding='0'/>"
                .formatted(fragment.split("'")[1], version));
      }
      lines.append("</ServiceGuideDeliveryUnit>");
    }
    String descriptor =
        ("<ServiceGuideDeliveryDescriptor id='d%d' version='%d'><DescriptorEntry>"
                + "<Transport transmissionSessionID='2'/>%s</DescriptorEntry></ServiceGuideDeliveryDescriptor>")
            .formatted(firstId, version, lines);
    first.put(
        BigInteger.valueOf(firstToi + 1),
        OutgoingFile.of("sgdd", descriptor.getBytes(UTF_8))
            .withType("application/vnd.oma.bcast.sgdd+xml"));
    return List.of(first, second);
  }

  private FluteSender sender(int tsi, boolean fullTables) {
    return FluteSender.builder(tsi)
        .firstInstanceId(version)
        .tableAttributes(fullTables ? Map.of("FullFDT", "true") : Map.of())
        .tableLifetime(Duration.ofDays(30))
        .build();
  }

  private int slots() {
    return 2 + serial % 2;
  }

  private Instant start(int slot) {
    return START.plus(Duration.ofMinutes((long) MINUTES * slot / slots()));
  }

  private String name(int service) {
    return city + " " + service;
  }

  private String title(int service, int slot) {
    return "Export %d, programme %d.%d".formatted(serial, service, slot);
  }

  private String contentId(int service, int slot) {
    return "c%s-%d-%d".formatted(programmeIds, service, slot);
  }

  private String omaService(int service) {
    return "<Service id='s%s-%d' version='%d'><Name text='%s'/></Service>"
        .formatted(serviceIds, service, version, name(service));
  }

  private String ipdcService(int service) {
    return "<Service serviceID='s%s-%d'><ServiceName>%s</ServiceName></Service>"
        .formatted(serviceIds, service, name(service));
  }

  private String schedule(int service) {
    StringBuilder xml =
        new StringBuilder(
            "<Schedule id='h%s-%d' version='%d'><ServiceReference idRef='s%s-%2$d'/>"
                .formatted(programmeIds, service, version, serviceIds));
    for (int slot = 0; slot < slots(); slot++) {
      xml.append(
          "<ContentReference idRef='%s'><PresentationWindow startTime='%d' endTime='%d'/></ContentReference>"
              .formatted(
                  contentId(service, slot),
                  start(slot).getEpochSecond() + NTP,
                  start(slot + 1).getEpochSecond() + NTP));
    }
    return xml + "</Schedule>";
  }

  private List<String> events(int service) {
    List<String> events = new ArrayList<>();
    for (int slot = 0; slot < slots(); slot++) {
      events.add(
          ("<ScheduleEvent scheduleID='e%s'><PublishedStartTime>%s</PublishedStartTime>"
                  + "<PublishedEndTime>%s</PublishedEndTime><ServiceRef IDRef='s%s-%d'/>"
                  + "<ContentFragmentRef IDRef='%1$s'/></ScheduleEvent>")
              .formatted(
                  contentId(service, slot), start(slot), start(slot + 1), serviceIds, service));
    }
    return events;
  }

  private List<String> contents(int service, boolean ipdc) {
    List<String> contents = new ArrayList<>();
    for (int slot = 0; slot < slots(); slot++) {
      contents.add(
          (ipdc
                  ? "<Content contentID='%s'><Title>%s</Title></Content>"
                  : "<Content id='%s' version='%3$d'><Name text='%2$s'/></Content>")
              .formatted(contentId(service, slot), title(service, slot), version));
    }
    return contents;
  }

  /** OMA SG 5.4.1.3. */
  private byte[] unit(List<String> fragments) {
    ByteBuffer unit = ByteBuffer.allocate(4096).putInt(0).put((byte) 0).putInt(fragments.size());
    int offset = 0;
    for (String fragment : fragments) {
      unit.putInt(offset + 1).putInt(version).putInt(offset);
      offset += 2 + fragment.length();
    }
    fragments.forEach(fragment -> unit.putShort((short) 0).put(fragment.getBytes(UTF_8)));
    return Arrays.copyOf(unit.array(), unit.position());
  }

  /** TS 102 471 7.3 and 7.4. */
  private byte[] container(List<String> fragments) {
    ByteBuffer management = ByteBuffer.allocate(2 + 8 * fragments.size()).putShort((short) 0xFF21);
    ByteArrayOutputStream repository = new ByteArrayOutputStream();
    for (String fragment : fragments) {
      management.putInt(repository.size()).putInt(version << 24 | management.position());
      int length = fragment.length();
      repository.writeBytes(
          new byte[] {0, 0x21, (byte) (0x80 | length >> 7), (byte) (length & 0x7F)});
      repository.writeBytes(fragment.getBytes(UTF_8));
    }
    return container(new int[] {0x0100, 0xE000}, management.array(), repository.toByteArray());
  }

  /** TS 102 471 7.2. */
  private static byte[] container(int[] types, byte[]... structures) {
    ByteBuffer container = ByteBuffer.allocate(4096).put((byte) types.length);
    long offset = 1 + 8L * types.length;
    for (int i = 0; i < types.length; i++) {
      container.putLong((long) types[i] << 48 | offset << 24 | structures[i].length);
      offset += structures[i].length;
    }
    Arrays.stream(structures).forEach(container::put);
    return Arrays.copyOf(container.array(), container.position());
  }

  private static void putContainer(FluteSender sender, int id, int toi, byte[] container) {
    sender.put(
        BigInteger.valueOf(toi),
        OutgoingFile.of("urn:dvb:ipdc:esg:cid:" + id, container)
            .withType("application/vnd.dvb.esgcontainer"));
  }
}
