package org.airguide.base.si;

import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** One section of a service description table (EN 300 468 5.2.3). */
public final class SdtSection {
  public static final int SERVICE_DESCRIPTOR = 0x48;

  /** One service. */
  public static final class Entry {
    public final int id;
    public final boolean hasSchedule;
    public final boolean hasPresentFollowing;
    public final boolean isScrambled;
    public final List<SiDescriptor> descriptors;

    /** Its service descriptor's type, or 0, and that descriptor's names as they were sent. */
    public int type;

    public byte[] provider = {};
    public byte[] name = {};

    /** A descriptor that is damaged is left out, and added to the faults. */
    public Entry(ByteReader in, List<MalformedException> faults) throws MalformedException {
      id = in.u16();
      int flags = in.u8();
      hasSchedule = (flags & 2) != 0;
      hasPresentFollowing = (flags & 1) != 0;
      int status = in.u16();
      isScrambled = (status & 0x1000) != 0;
      descriptors = SiDescriptor.whole(in.slice(status & 0xFFF), faults);
      for (SiDescriptor descriptor : descriptors) {
        if (descriptor.tag == SERVICE_DESCRIPTOR) {
          ByteReader body = descriptor.body();
          try {
            type = body.u8();
            provider = body.bytes(body.u8());
            name = body.bytes(body.u8());
          } catch (MalformedException e) {
            faults.add(e);
          }
        }
      }
    }
  }

  public final int transportStream;
  public final int originalNetwork;
  public final List<Entry> services = new ArrayList<>();

  /** Why descriptors were left out. */
  public final List<MalformedException> faults = new ArrayList<>(0);

  public SdtSection(Section section) throws MalformedException {
    ByteReader in = section.body();
    transportStream = section.extension();
    originalNetwork = in.u16();
    in.skip(1);
    while (in.remaining() > 0) {
      services.add(new Entry(in, faults));
    }
  }
}
