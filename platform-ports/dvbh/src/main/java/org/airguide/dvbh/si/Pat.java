package org.airguide.dvbh.si;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;

/** The program association table. */
public final class Pat {
  public final int transportStream;

  /** Each program's PMT PID. Program 0 gives the NIT's. */
  public final Map<Integer, Integer> programs = new TreeMap<>();

  public Pat(List<Section> sections) throws MalformedException {
    transportStream = sections.get(0).extension();
    for (Section section : sections) {
      for (ByteReader in = section.body(); in.remaining() > 0; ) {
        programs.put(in.u16(), in.u16() & 0x1FFF);
      }
    }
  }
}
