package org.airguide.base.si;

import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** One section of a network information table, or of a bouquet's, which has the same layout. */
public final class NitSection {
  /** One transport stream of the network. */
  public static final class Entry {
    public final int transportStream;
    public final int originalNetwork;
    public final List<SiDescriptor> descriptors;

    private Entry(ByteReader in, List<MalformedException> faults) throws MalformedException {
      transportStream = in.u16();
      originalNetwork = in.u16();
      descriptors = SiDescriptor.whole(in.slice(in.u16() & 0xFFF), faults);
    }
  }

  public final List<SiDescriptor> descriptors;
  public final List<Entry> streams = new ArrayList<>();

  /** Why descriptors were left out. */
  public final List<MalformedException> faults = new ArrayList<>(0);

  public NitSection(Section section) throws MalformedException {
    ByteReader in = section.body();
    descriptors = SiDescriptor.whole(in.slice(in.u16() & 0xFFF), faults);
    for (ByteReader list = in.slice(in.u16() & 0xFFF); list.remaining() > 0; ) {
      streams.add(new Entry(list, faults));
    }
  }
}
