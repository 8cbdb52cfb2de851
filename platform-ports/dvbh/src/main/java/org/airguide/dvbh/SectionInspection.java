package org.airguide.dvbh;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.inspect.TreeSink;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.si.IntTable;
import org.airguide.dvbh.si.IntTarget;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Nit;
import org.airguide.dvbh.si.Pat;
import org.airguide.dvbh.si.Pmt;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.StreamErrorCounts;

/**
 * Shows each distinct section of a recording, and then where each address leads and what was
 * damaged.
 */
final class SectionInspection extends RecordedStream {
  private static final int MAX_REMEMBERED = 20_000;

  private final SectionFormats formats;
  private final TreeSink out;
  private final Set<Long> shown = Collections.newSetFromMap(BoundedMap.byArrival(MAX_REMEMBERED));

  SectionInspection(PlatformChoice choice, SectionFormats formats, TreeSink out, String name)
      throws IOException {
    super(name, choice, new SectionFormats(), (packet, micros) -> {}, micros -> {});
    this.formats = formats;
    this.out = out;
    open("TransportStream", "from", name);
  }

  @Override
  public void section(int pid, byte[] bytes, int length) {
    Section section = new Section(bytes, length);
    // Of the times, which never repeat, the first is enough.
    long identity =
        (long) pid << 40
            | (long) section.tableId() << 32
            | (section.isLong() ? section.crc() & 0xFFFFFFFFL : 0);
    try {
      if (shown.add(identity) || pid == Demultiplexer.NULL_PID) {
        show(pid, Arrays.copyOf(bytes, length));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void finish() throws IOException {
    Multiplex multiplex = pipeline.multiplex;
    for (IntTable platform : multiplex.platforms()) {
      open("Platform", "id", hex(platform.platform, 6), "name", platform.name);
      for (IntTable.Entry entry : platform.entries) {
        for (Object target :
            entry.targets.isEmpty() ? Collections.singletonList("any") : entry.targets) {
          for (IntTable.Place place : entry.places) {
            OptionalInt pid = multiplex.pidOf(place);
            TimeSliceFecDescriptor slicing = multiplex.slicingOf(platform, place);
            leaf(
                "Route",
                "address",
                target,
                "transportStream",
                place.transportStream,
                "pid",
                pid.isPresent() ? pid.getAsInt() : "",
                "timeSliced",
                slicing.timeSliced,
                "fecRows",
                slicing.hasFec ? slicing.rows : "");
          }
        }
      }
      out.close();
    }
    open(
        "Totals",
        "soundPackets",
        pipeline.demultiplexer.soundPackets(),
        "ipPackets",
        packets(),
        "ipPlatforms",
        multiplex.platforms().size());
    for (Map.Entry<StreamErrorCounts.Kind, Long> count : pipeline.errors.counts().entrySet()) {
      leaf("Damage", "kind", count.getKey().code(), "count", count.getValue());
    }
    out.close();
    out.close();
  }

  private void show(int pid, byte[] bytes) throws IOException {
    Section section = new Section(bytes, bytes.length);
    Object where = pid == Demultiplexer.NULL_PID ? "" : pid;
    if (!section.isLong()) {
      leaf(
          "Section",
          "pid",
          where,
          "table",
          hex(section.tableId(), 2),
          "bytes",
          section.length(),
          "time",
          section.time().map(Instant::toString).orElse(""));
      return;
    }
    open(
        "Section",
        "pid",
        where,
        "table",
        hex(section.tableId(), 2),
        "extension",
        section.extension(),
        "version",
        section.version(),
        "number",
        section.number(),
        "last",
        section.last(),
        "bytes",
        section.length(),
        "crc",
        hex(section.crc(), 8).substring(2));
    try {
      body(section.tableId(), Collections.singletonList(section));
      for (SectionFormat format : formats.all) {
        format.describe(bytes, out);
      }
    } catch (MalformedException e) {
      leaf("Unreadable", "cause", String.valueOf(e.getMessage()));
    }
    out.close();
  }

  private void body(int id, List<Section> section) throws IOException {
    if (id == Section.PAT) {
      for (Map.Entry<Integer, Integer> program : new Pat(section).programs.entrySet()) {
        leaf("Program", "number", program.getKey(), "pid", program.getValue());
      }
    } else if (id == Section.PMT) {
      for (Pmt.Component one : new Pmt(section).components) {
        leaf(
            "Component",
            "type",
            hex(one.type, 2),
            "pid",
            one.pid,
            "tag",
            one.tag < 0 ? "" : one.tag,
            "dataBroadcast",
            one.dataBroadcast < 0 ? "" : hex(one.dataBroadcast, 4));
      }
    } else if (id == Section.SDT || id == Section.OTHER_SDT) {
      for (SdtSection.Entry entry : new SdtSection(section.get(0)).services) {
        leaf(
            "Service",
            "id",
            entry.id,
            "type",
            hex(entry.type, 2),
            "name",
            DvbText.decode(entry.name),
            "provider",
            DvbText.decode(entry.provider));
      }
    } else if (id == Section.NIT || id == Section.OTHER_NIT || id == Section.BAT) {
      network(new Nit(section), id == Section.BAT ? "Bouquet" : "Network");
    } else if (id == Section.INT) {
      notification(new IntTable(section));
    }
  }

  private void network(Nit network, String kind) throws IOException {
    open(kind, "name", network.name);
    for (Nit.Link link : network.links) {
      open(
          "Link",
          "type",
          hex(link.type, 2),
          "transportStream",
          link.transportStream,
          "service",
          link.service);
      for (Map.Entry<Integer, String> platform : link.platforms.entrySet()) {
        leaf("Platform", "id", hex(platform.getKey(), 6), "name", platform.getValue());
      }
      out.close();
    }
    for (Nit.Member member : network.members) {
      leaf(
          "Stream",
          "id",
          member.transportStream,
          "originalNetwork",
          member.originalNetwork,
          "channel",
          member.channel.map(Channel::toString).orElse(""));
    }
    out.close();
  }

  private void notification(IntTable table) throws IOException {
    open(
        "Notification",
        "platform",
        hex(table.platform, 6),
        "name",
        table.name,
        "provider",
        table.provider);
    targets(table.strayTargets);
    for (IntTable.Entry entry : table.entries) {
      open("Entry");
      targets(entry.targets);
      for (IntTable.Place place : entry.places) {
        leaf(
            "Place",
            "transportStream",
            place.transportStream,
            "service",
            place.service,
            "tag",
            place.componentTag);
      }
      out.close();
    }
    out.close();
  }

  private void targets(List<IntTarget> targets) throws IOException {
    for (IntTarget target : targets) {
      leaf("Target", "address", target);
    }
  }

  /** Takes names and values in turn, and leaves the empty values out. */
  private void open(String name, Object... pairs) throws IOException {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      attributes.put(pairs[i].toString(), pairs[i + 1].toString());
    }
    attributes.values().removeIf(String::isEmpty);
    out.open(name, attributes, "");
  }

  private void leaf(String name, Object... pairs) throws IOException {
    open(name, pairs);
    out.close();
  }

  private static String hex(int value, int digits) {
    return String.format(Locale.ROOT, "0x%0" + digits + "x", value);
  }
}
