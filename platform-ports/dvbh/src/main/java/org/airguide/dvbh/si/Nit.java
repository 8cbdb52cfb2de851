package org.airguide.dvbh.si;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.NitSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.dvbh.driver.Channel;

/** A network information table, or a bouquet association table, which has the same layout. */
public final class Nit {
  public static final int NETWORK_NAME = 0x40;
  public static final int LINKAGE = 0x4A;
  public static final int TERRESTRIAL = 0x5A;
  public static final int LINK_TO_INT = 0x0B;
  private static final int LINK_TO_LINKS = 0x0C;
  private static final int BOUQUET_NAME = 0x47;

  /**
   * Points at a service that carries an INT (0x0B), or at a stream whose NIT or BAT does so (0x0C).
   */
  public static final class Link {
    public final int transportStream;
    public final int service;
    public final int type;
    public final Map<Integer, String> platforms = new TreeMap<>();

    private Link(ByteReader in) throws MalformedException {
      transportStream = in.u16();
      in.skip(2);
      service = in.u16();
      type = in.u8();
      if (type == LINK_TO_INT && in.remaining() > 0) {
        for (ByteReader list = in.slice(in.u8()); list.remaining() > 0; ) {
          int platform = list.u24();
          ByteReader names = list.slice(list.u8());
          names.skip(Math.min(3, names.remaining()));
          platforms.put(
              platform, names.remaining() == 0 ? "" : DvbText.decode(names.bytes(names.u8())));
        }
      }
    }
  }

  /** One transport stream of the network. */
  public static final class Member {
    public final int transportStream;
    public final int originalNetwork;
    public final Optional<TimeSliceFecDescriptor> slicing;
    public Optional<Channel> channel = Optional.empty();

    private Member(NitSection.Entry entry) throws MalformedException {
      transportStream = entry.transportStream;
      originalNetwork = entry.originalNetwork;
      List<SiDescriptor> loop = entry.descriptors;
      slicing = TimeSliceFecDescriptor.in(loop);
      for (SiDescriptor descriptor : loop) {
        if (descriptor.tag == TERRESTRIAL) {
          ByteReader body = descriptor.body();
          long tens = body.u32();
          int flags = body.u8();
          if (tens != 0xFFFFFFFFL && tens != 0 && flags < 0x80) {
            channel =
                Optional.of(
                    new Channel(10 * tens, (8 - (flags >> 5)) * 1_000_000, (flags & 0x10) != 0));
          }
        }
      }
    }
  }

  public final List<Link> links = new ArrayList<>();
  public final List<Member> members = new ArrayList<>();
  public String name = "";
  public Optional<TimeSliceFecDescriptor> slicing = Optional.empty();

  public Nit(List<Section> sections) throws MalformedException {
    for (Section section : sections) {
      NitSection loops = new NitSection(section);
      for (SiDescriptor descriptor : loops.descriptors) {
        ByteReader body = descriptor.body();
        if (descriptor.tag == NETWORK_NAME || descriptor.tag == BOUQUET_NAME) {
          name = DvbText.decode(body.bytes(body.remaining()));
        } else if (descriptor.tag == TimeSliceFecDescriptor.TAG) {
          slicing = Optional.of(TimeSliceFecDescriptor.read(body));
        } else if (descriptor.tag == LINKAGE) {
          links.add(new Link(body));
        }
      }
      for (NitSection.Entry entry : loops.streams) {
        members.add(new Member(entry));
      }
    }
    links.removeIf(link -> link.type != LINK_TO_INT && link.type != LINK_TO_LINKS);
  }
}
