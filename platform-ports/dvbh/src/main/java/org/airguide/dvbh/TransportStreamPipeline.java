package org.airguide.dvbh;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.format.SectionSource;
import org.airguide.base.si.Section;
import org.airguide.base.si.SubTable;
import org.airguide.dvbh.mpe.MpeDecapsulator;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Pmt;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.dvbh.ts.StreamErrorCounts;

/**
 * The path from the bytes of a transport stream to tables, times and IP packets. One thread uses
 * it.
 */
public final class TransportStreamPipeline implements Demultiplexer.Sections {
  /** Hears what is not a packet. */
  interface Listener extends SectionSource {
    void tablesChanged();

    /** Shows every section but those of MPE and MPE-FEC. The bytes are lent. */
    default void section(int pid, byte[] bytes, int length) {}
  }

  final StreamErrorCounts errors = new StreamErrorCounts();
  final Multiplex multiplex = new Multiplex(errors);
  final Demultiplexer demultiplexer = new Demultiplexer(this, errors);
  final MpeDecapsulator decapsulator;
  final SectionReaders readers;
  private final PacketSync sync = new PacketSync(demultiplexer, errors);
  private final Listener listener;
  private final BitSet ignoredPids = new BitSet();
  private long nowMillis;

  TransportStreamPipeline(Consumer<ByteBuffer> packets, SectionFormats formats, Listener listener) {
    this.readers = new SectionReaders(formats, listener);
    this.decapsulator = new MpeDecapsulator(packets, errors);
    this.listener = listener;
  }

  public void push(byte[] bytes, int length, long now) {
    nowMillis = now;
    readers.tick();
    sync.push(bytes, length);
  }

  /** Ends the stream, and delivers what its open frames hold. */
  void finish() {
    sync.finish();
    decapsulator.finish();
    readers.close();
  }

  /** Leaves out the datagrams of these PIDs. */
  void ignorePids(Set<Integer> pids) {
    ignoredPids.clear();
    pids.forEach(ignoredPids::set);
  }

  @Override
  public void section(int pid, byte[] bytes, int length) {
    int id = bytes[0] & 0xFF;
    if (id == Section.MPE || id == Section.MPE_FEC) {
      if (!ignoredPids.get(pid)) {
        decapsulator.section(pid, bytes, length, nowMillis);
      }
      return;
    }
    listener.section(pid, bytes, length);
    if (id == Section.PAT
        && SubTable.isCurrent(bytes, length)
        && multiplex.isElsewhere(Section.u16(bytes, 3))) {
      // The host has moved the tuner, or a recording goes on with another multiplex.
      multiplex.leave();
      readers.close();
      readers.tick();
    }
    readers.section(pid, bytes, length);
    if (pid == Multiplex.TIME_PID || (pid == Demultiplexer.NULL_PID && bytes[1] >= 0)) {
      new Section(bytes, length).time().ifPresent(listener::time);
    } else if (multiplex.take(bytes, length)) {
      multiplex.components(Pmt.MPE_BROADCAST).forEach(mpe -> demultiplexer.expectSections(mpe.pid));
      listener.tablesChanged();
    }
  }
}
