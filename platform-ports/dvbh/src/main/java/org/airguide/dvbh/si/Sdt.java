package org.airguide.dvbh.si;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/**
 * The service description table, for its names. Its original_network_id is wrong on air, and leads
 * to nothing.
 */
public final class Sdt {
  public static final int SERVICE = 0x48;

  /** A service's type and names. */
  public static final class Entry {
    public final int type;
    public final String provider;
    public final String name;

    private Entry(ByteReader in) throws MalformedException {
      type = in.u8();
      provider = DvbText.decode(in.bytes(in.u8()));
      name = DvbText.decode(in.bytes(in.u8()));
    }
  }

  public final Map<Integer, Entry> services = new TreeMap<>();

  public Sdt(List<Section> sections) throws MalformedException {
    for (Section section : sections) {
      ByteReader in = section.body();
      in.skip(3);
      while (in.remaining() > 0) {
        int service = in.u16();
        in.skip(1);
        for (SiDescriptor descriptor : SiDescriptor.loop(in)) {
          if (descriptor.tag == SERVICE) {
            services.put(service, new Entry(descriptor.body()));
          }
        }
      }
    }
  }
}
