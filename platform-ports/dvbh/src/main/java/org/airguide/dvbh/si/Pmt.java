package org.airguide.dvbh.si;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;

/** A program map table. */
public final class Pmt {
  public static final int STREAM_IDENTIFIER = 0x52;
  public static final int DATA_BROADCAST_ID = 0x66;
  public static final int MPE_BROADCAST = 0x0005;
  public static final int INT_BROADCAST = 0x000B;

  /** The stream types of MPE: plain, and with time slicing or MPE-FEC (EN 301 192 7.2.2, 9.6). */
  public static final int MPE_STREAM = 0x0D;

  public static final int REAL_TIME_MPE_STREAM = 0x90;

  /** One elementary stream. Its type does not tell MPE from the INT, so its descriptors do. */
  public static final class Component {
    public final int type;
    public final int pid;
    public int tag = -1;

    /** Its data_broadcast_id. That of MPE need only be in the SDT, so its type may stand for it. */
    public int dataBroadcast = -1;

    /** For an INT's stream: each platform's INT version, or -1 where that is not given. */
    public final Map<Integer, Integer> platforms = new TreeMap<>();

    private Component(ByteReader in) throws MalformedException {
      type = in.u8();
      pid = in.u16() & 0x1FFF;
      for (SiDescriptor descriptor : SiDescriptor.loop(in)) {
        ByteReader body = descriptor.body();
        if (descriptor.tag == STREAM_IDENTIFIER) {
          tag = body.u8();
        } else if (descriptor.tag == DATA_BROADCAST_ID) {
          int id = body.u16();
          dataBroadcast = dataBroadcast == INT_BROADCAST ? dataBroadcast : id;
          if (id == INT_BROADCAST && body.remaining() > 0) {
            readPlatforms(body.slice(body.u8()));
          }
        }
      }
      // Outside DVB, where components have no tags, 0x90 is something else.
      if (dataBroadcast < 0 && (type == MPE_STREAM || (type == REAL_TIME_MPE_STREAM && tag >= 0))) {
        dataBroadcast = MPE_BROADCAST;
      }
    }

    private void readPlatforms(ByteReader list) throws MalformedException {
      while (list.remaining() > 0) {
        int platform = list.u24();
        int action = list.u8();
        int version = list.u8();
        if (action == IntTable.LOCATIONS) {
          platforms.put(platform, (version & 0x20) == 0 ? -1 : version & 31);
        }
      }
    }
  }

  public final int program;
  public final List<Component> components = new ArrayList<>();

  public Pmt(List<Section> sections) throws MalformedException {
    program = sections.get(0).extension();
    for (Section section : sections) {
      ByteReader in = section.body();
      in.skip(2);
      SiDescriptor.loop(in);
      while (in.remaining() > 0) {
        components.add(new Component(in));
      }
    }
  }
}
