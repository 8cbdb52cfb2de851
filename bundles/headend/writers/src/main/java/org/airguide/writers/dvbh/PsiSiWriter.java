package org.airguide.writers.dvbh;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.airguide.writers.dvbh.DescriptorLoops.descriptor;
import static org.airguide.writers.dvbh.DescriptorLoops.loop;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.IntTarget;
import org.airguide.dvbh.si.Nit;
import org.airguide.dvbh.si.Pmt;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;

/**
 * The tables of a multiplex with one service, which carries the INT and a component for each PID.
 */
final class PsiSiWriter {
  static final int MAX_ADDRESSES = 1024;
  private static final int NETWORK = 0xFF01;
  private static final int SERVICE = 1;
  private static final int PMT_PID = 0x100;
  private static final int INT_PID = 0x101;
  private static final int ENTRIES_PER_SECTION = 16;
  private static final byte[] NAME = DvbText.encode("Airguide");
  private static final byte[] ENGLISH = "eng".getBytes(US_ASCII);

  private final MultiplexSettings settings;
  private final List<InetAddress> addresses = new ArrayList<>();

  PsiSiWriter(MultiplexSettings settings) {
    this.settings = settings;
  }

  /** Adds an address, which raises the tables' version, and gives its PID. */
  int add(InetAddress address) {
    addresses.add(address);
    return settings.firstPid + (addresses.size() - 1) % settings.maxPids;
  }

  /** The PAT and the PMT, by PID. */
  Map<Integer, List<byte[]>> programTables(int version) {
    ByteWriter pmt = new ByteWriter().u16(0xFFFF).u16(0xF000).u8(0x05).u16(0xE000 | INT_PID);
    byte[] platform =
        new ByteWriter()
            .u16(Pmt.INT_BROADCAST)
            .u8(5)
            .u24(settings.platform)
            .u8(IntTable.LOCATIONS)
            .u8(0xE0 | (version & 31))
            .toByteArray();
    loop(pmt, descriptor(Pmt.DATA_BROADCAST_ID, platform));
    for (int index = 0; index < components(); index++) {
      pmt.u8(realTime() ? Pmt.REAL_TIME_MPE_STREAM : Pmt.MPE_STREAM)
          .u16(0xE000 | (settings.firstPid + index));
      loop(
          pmt,
          descriptor(Pmt.STREAM_IDENTIFIER, new byte[] {(byte) (index + 1)}),
          descriptor(Pmt.DATA_BROADCAST_ID, new ByteWriter().u16(Pmt.MPE_BROADCAST).toByteArray()));
    }
    Map<Integer, List<byte[]>> tables = new LinkedHashMap<>();
    tables.put(
        0,
        table(
            Section.PAT,
            settings.transportStream,
            0,
            new ByteWriter().u16(0).u16(0xE010).u16(SERVICE).u16(0xE000 | PMT_PID)));
    tables.put(PMT_PID, table(Section.PMT, SERVICE, version, pmt));
    return tables;
  }

  /** The NIT, the SDT and the INT, by PID. */
  Map<Integer, List<byte[]>> networkTables(int version) {
    Map<Integer, List<byte[]>> tables = new LinkedHashMap<>();
    tables.put(0x10, table(Section.NIT, NETWORK, 0, nit()));
    tables.put(0x11, table(Section.SDT, settings.transportStream, version, sdt()));
    tables.put(INT_PID, notification(version));
    return tables;
  }

  private ByteWriter nit() {
    ByteWriter links = new ByteWriter();
    ByteWriter streams = new ByteWriter();
    // 8 MHz and high priority; 16-QAM at rate 1/2; a guard interval of 1/4 in 8K mode.
    int flags = 0x13 | (settings.slicing.timeSliced ? 0 : 8) | (settings.slicing.hasFec ? 0 : 4);
    for (int i = 0; i < settings.frequencies.size(); i++) {
      byte[] delivery =
          new ByteWriter()
              .u32(settings.frequencies.get(i) / 10)
              .u8(flags)
              .u8(0x40)
              .u8(0x1A)
              .u32(0xFFFFFFFFL)
              .toByteArray();
      loop(streams.u16(i + 1).u16(NETWORK), descriptor(Nit.TERRESTRIAL, delivery));
      // Each stream has the INT, and every INT of a network has a link (EN 301 192 8.2.0).
      ByteWriter link = new ByteWriter().u16(i + 1).u16(NETWORK).u16(SERVICE).u8(Nit.LINK_TO_INT);
      link.u8(8 + NAME.length)
          .u24(settings.platform)
          .u8(4 + NAME.length)
          .bytes(ENGLISH)
          .u8(NAME.length)
          .bytes(NAME);
      links.bytes(descriptor(Nit.LINKAGE, link.toByteArray()));
    }
    return loop(
        loop(new ByteWriter(), descriptor(Nit.NETWORK_NAME, NAME), links.toByteArray()),
        streams.toByteArray());
  }

  private ByteWriter sdt() {
    ByteWriter descriptors = new ByteWriter();
    descriptors.bytes(
        descriptor(
            SdtSection.SERVICE_DESCRIPTOR,
            new ByteWriter()
                .u8(0x0C)
                .u8(NAME.length)
                .bytes(NAME)
                .u8(NAME.length)
                .bytes(NAME)
                .toByteArray()));
    for (int index = 0; index < components(); index++) {
      // The bytes of the MAC address that count, its mapping from IP, and one section to a
      // datagram.
      int range = (realTime() ? 2 : 6) << 5 | 0x17;
      descriptors.bytes(
          descriptor(
              0x64,
              new ByteWriter()
                  .u16(Pmt.MPE_BROADCAST)
                  .u8(index + 1)
                  .u8(2)
                  .u8(range)
                  .u8(1)
                  .bytes(ENGLISH)
                  .u8(0)
                  .toByteArray()));
    }
    return new ByteWriter()
        .u16(NETWORK)
        .u8(0xFF)
        .u16(SERVICE)
        .u8(0xFC)
        .u16(0x8000 | descriptors.size())
        .bytes(descriptors.toByteArray());
  }

  private List<byte[]> notification(int version) {
    int id = settings.platform;
    int extension = IntTable.LOCATIONS << 8 | ((id ^ id >> 8 ^ id >> 16) & 0xFF);
    int last = Math.max(0, addresses.size() - 1) / ENTRIES_PER_SECTION;
    List<byte[]> sections = new ArrayList<>();
    for (int number = 0; number <= last; number++) {
      ByteWriter body = new ByteWriter().u24(id).u8(0);
      loop(
          body,
          descriptor(
              IntTable.PLATFORM_NAME, new ByteWriter().bytes(ENGLISH).bytes(NAME).toByteArray()),
          realTime()
              ? descriptor(TimeSliceFecDescriptor.TAG, settings.slicing.write())
              : new byte[0]);
      for (int i = number * ENTRIES_PER_SECTION;
          i < Math.min(addresses.size(), (number + 1) * ENTRIES_PER_SECTION);
          i++) {
        byte[] address = addresses.get(i).getAddress();
        loop(
            body,
            descriptor(
                address.length == 4 ? IntTarget.IPV4_SLASH : IntTarget.IPV6_SLASH,
                new ByteWriter().bytes(address).u8(8 * address.length).toByteArray()));
        ByteWriter places = new ByteWriter();
        for (int stream = 1; stream <= settings.frequencies.size(); stream++) {
          places.bytes(
              descriptor(
                  IntTable.STREAM_LOCATION,
                  new ByteWriter()
                      .u16(NETWORK)
                      .u16(NETWORK)
                      .u16(stream)
                      .u16(SERVICE)
                      .u8(i % settings.maxPids + 1)
                      .toByteArray()));
        }
        loop(body, places.toByteArray());
      }
      sections.add(
          Section.write(Section.INT, extension, version, number, last, body.toByteArray()));
    }
    return sections;
  }

  private int components() {
    return Math.min(addresses.size(), settings.maxPids);
  }

  private boolean realTime() {
    return settings.slicing.timeSliced || settings.slicing.hasFec;
  }

  private static List<byte[]> table(int id, int extension, int version, ByteWriter body) {
    return Collections.singletonList(
        Section.write(id, extension, version, 0, 0, body.toByteArray()));
  }
}
