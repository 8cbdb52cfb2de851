package org.airguide.tables.psip;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.api.format.SectionSource;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;
import org.airguide.tables.TableReader;
import org.airguide.tables.TableReception;
import org.airguide.tables.TableWriter;

/**
 * Follows the PSIP tables of one multiplex. A sub-table's key is its table type in the MGT, and
 * then an EIT's source or an ETT's text id.
 */
final class PsipReader extends TableReader {
  static final int CHANNEL_TEXTS = 4;
  static final int FIRST_EIT = 0x100;
  static final int FIRST_ETT = 0x200;
  static final long MASTER_GUIDE = -1L << 32;

  private static final int BASE_PID = 0x1FFB;
  private static final int SLOTS = 128;
  private static final int NO_TYPE = 0;

  /** A/65 has the VCT come every 400 ms, and A/69 advises a minute at most for later events. */
  private static final int CHANNELS_MILLIS = 3000;

  private static final int EVENTS_MILLIS = 65_000;

  /** The table type on each PID but the base. */
  private final short[] types = new short[BASE_PID];

  private Map<Integer, Integer> pids = Collections.emptyMap();
  private boolean hasChannels;
  private volatile int gpsUtcOffset = -1;

  PsipReader(PsipFormat format, SectionSource source) {
    super(format, source);
  }

  /** The PID of each table type. */
  static Map<Integer, Integer> masterGuide(Section section) throws MalformedException {
    ByteReader in = PsipFormat.body(section);
    Map<Integer, Integer> tables = new TreeMap<>();
    for (int left = in.u16(); left > 0; left--) {
      tables.put(in.u16(), in.u16() & 0x1FFF);
      in.skip(5);
      in.skip(in.u16() & 0xFFF);
    }
    return tables;
  }

  @Override
  public Set<Integer> pids() {
    Set<Integer> all = new HashSet<>(pids.values());
    all.add(BASE_PID);
    return all;
  }

  @Override
  public void section(int pid, byte[] bytes, int length) {
    int id = bytes[0] & 0xFF;
    if (id < PsipFormat.MGT || pid > BASE_PID || !SubTable.isCurrent(bytes, length)) {
      return;
    }
    int type = pid == BASE_PID ? NO_TYPE : types[pid];
    try {
      if (pid == BASE_PID && id == PsipFormat.STT) {
        ByteReader in = PsipFormat.body(new Section(bytes, length));
        long gps = in.u32();
        gpsUtcOffset = in.u8();
        source.time(PsipEvent.utc(gps, gpsUtcOffset));
      } else if (pid == BASE_PID && id == PsipFormat.MGT) {
        masterGuide(bytes, length);
      } else if (pid == BASE_PID && (id == PsipFormat.TVCT || id == PsipFormat.CVCT)) {
        channels(bytes, length);
      } else if (id == PsipFormat.EIT && type >> 7 == FIRST_EIT >> 7) {
        events(type, bytes, length);
      } else if (id == PsipFormat.ETT
          && (type >= FIRST_ETT || type == CHANNEL_TEXTS)
          && length > 16) {
        long text = (long) Section.u16(bytes, 9) << 16 | Section.u16(bytes, 11);
        offer((long) type << 32 | text, bytes, length);
      }
    } catch (MalformedException e) {
      report(e, bytes);
    }
  }

  @Override
  protected TableWriter newWriter(TableReception reception) {
    hasChannels = false;
    return new PsipWriter(reception, source, () -> gpsUtcOffset);
  }

  @Override
  protected boolean canWrite() {
    return hasChannels && gpsUtcOffset >= 0;
  }

  /** Every three hours the tables move up, and their PIDs with them. All is then read anew. */
  private void masterGuide(byte[] bytes, int length) throws MalformedException {
    if (!isNews(table(MASTER_GUIDE, CHANNELS_MILLIS), bytes, length)) {
      return;
    }
    Map<Integer, Integer> listed = masterGuide(new Section(bytes, length));
    boolean cable = listed.containsKey(2) && !listed.containsKey(0);
    listed
        .keySet()
        .removeIf(
            type ->
                type != CHANNEL_TEXTS
                    && type >> 7 != FIRST_EIT >> 7
                    && type >> 7 != FIRST_ETT >> 7);
    listed.values().removeIf(pid -> pid >= BASE_PID);
    Arrays.fill(types, (short) NO_TYPE);
    listed.forEach((type, pid) -> types[pid] = type.shortValue());
    pids = listed;
    hasGuide = true;
    forgetTables();
    Table table = requireNonNull(table(MASTER_GUIDE, CHANNELS_MILLIS));
    isNews(table, bytes, length);
    queue(table, bytes, length, USUAL_DELAY_MILLIS);
    table(cable ? PsipFormat.CVCT : PsipFormat.TVCT, CHANNELS_MILLIS);
    source.pidsChanged();
  }

  private void channels(byte[] bytes, int length) throws MalformedException {
    if (!hasGuide || !offer(bytes[0] & 0xFF, bytes, length)) {
      return;
    }
    hasChannels = true;
    for (byte[] entry : VirtualChannel.split(new Section(bytes, length))) {
      VirtualChannel channel = VirtualChannel.of(name -> name, false, 0, entry, new byte[0]);
      boolean isHere = channel.transportStreamId() == Section.u16(bytes, 3);
      for (int slot = 0; slot < SLOTS && isHere && channel.hasEvents(); slot++) {
        if (pids.containsKey(FIRST_EIT + slot)) {
          table((long) (FIRST_EIT + slot) << 32 | channel.sourceId, EVENTS_MILLIS);
        }
      }
    }
  }

  private void events(int type, byte[] bytes, int length) throws MalformedException {
    int sourceId = Section.u16(bytes, 3);
    int texts = type - FIRST_EIT + FIRST_ETT;
    if (offer((long) type << 32 | sourceId, bytes, length) && pids.containsKey(texts)) {
      for (byte[] event : PsipEvent.split(new Section(bytes, length))) {
        if (PsipEvent.hasTextHere(event)) {
          table(textKey(texts, sourceId, PsipEvent.eventId(event)), EVENTS_MILLIS);
        }
      }
    }
  }

  /** The key of an event's text (A/65 table 6.14). */
  static long textKey(int type, int sourceId, int eventId) {
    return (long) type << 32 | (long) sourceId << 16 | eventId << 2 | 2;
  }

  private boolean offer(long key, byte[] bytes, int length) {
    Table table = table(key, EVENTS_MILLIS);
    if (!isNews(table, bytes, length) || table == null) {
      return false;
    }
    queue(table, bytes, length, USUAL_DELAY_MILLIS);
    return true;
  }
}
