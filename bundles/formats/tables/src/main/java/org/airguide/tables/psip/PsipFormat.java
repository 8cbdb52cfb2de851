package org.airguide.tables.psip;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.api.inspect.TreeSink;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.port.DocumentTrees;
import org.airguide.base.si.Section;
import org.airguide.tables.TableFormat;
import org.airguide.tables.TableFragment;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** ATSC 1.0's Program and System Information Protocol as a guide format. */
@Component(service = {GuideFormat.class, SectionFormat.class})
public final class PsipFormat extends TableFormat {
  static final int MGT = 0xC7;
  static final int TVCT = 0xC8;
  static final int CVCT = 0xC9;
  static final int EIT = 0xCB;
  static final int ETT = 0xCC;
  static final int STT = 0xCD;

  /** The bit in a record's context that makes it an event. The low byte is GPS time less UTC. */
  static final int EVENT = 1 << 8;

  /** The bit that makes a service one of a cable table. */
  static final int CABLE = 1 << 9;

  @Activate
  public PsipFormat(@Reference ReceiverClock clock, @Reference Findings findings) {
    super(clock, findings);
  }

  @Override
  public String name() {
    return "psip";
  }

  @Override
  public SectionReader open(SectionSource source) {
    return new PsipReader(this, source);
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return (record.context() & EVENT) != 0
        ? new PsipEvent(record)
        : new VirtualChannel(record).asStored();
  }

  /** An event's start is shown in GPS time, since the offset is in another table. */
  @Override
  public void describe(byte[] bytes, TreeSink out) throws IOException {
    Section section = new Section(bytes, bytes.length);
    int id = section.tableId();
    if (id == MGT) {
      for (Map.Entry<Integer, Integer> table : PsipReader.masterGuide(section).entrySet()) {
        DocumentTrees.leaf(
            out,
            "Table",
            "type",
            "0x" + Integer.toHexString(table.getKey()),
            "pid",
            table.getValue());
      }
    } else if (id == TVCT || id == CVCT) {
      for (byte[] channel : VirtualChannel.split(section)) {
        DocumentTrees.xml(
            out, VirtualChannel.of(name -> name, id == CVCT, 0, channel, new byte[0]).tree());
      }
    } else if (id == EIT) {
      for (byte[] event : PsipEvent.split(section)) {
        DocumentTrees.xml(out, PsipEvent.of(new Key("", ""), 0, event, new byte[0]).tree());
      }
    } else if (id == ETT) {
      ByteReader in = body(section);
      DocumentTrees.open(out, "ExtendedText", "id", "0x" + Long.toHexString(in.u32()));
      Map<String, String> texts = new LinkedHashMap<>();
      MultipleString.read(in.bytes(in.remaining()), texts, new HashMap<>());
      for (Map.Entry<String, String> text : texts.entrySet()) {
        DocumentTrees.xml(
            out,
            TableFragment.node("Description", "lang", text.getKey()).withText(text.getValue()));
      }
      out.close();
    } else if (id == STT) {
      ByteReader in = body(section);
      long gps = in.u32();
      int offset = in.u8();
      DocumentTrees.leaf(
          out, "SystemTime", "time", PsipEvent.utc(gps, offset), "gpsUtcOffset", offset);
    }
  }

  /** What follows a section's protocol version. */
  static ByteReader body(Section section) throws MalformedException {
    ByteReader in = section.body();
    int version = in.u8();
    if (version != 0) {
      throw new MalformedException("its protocol version is " + version);
    }
    return in;
  }
}
