package org.airguide.dvbh;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.BitSet;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.dvbh.mpe.Decapsulator;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.si.Pmt;
import org.airguide.dvbh.si.Section;
import org.airguide.dvbh.ts.Damage;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;

/**
 * The path from the bytes of a transport stream to tables, times and IP packets. One thread uses
 * it.
 */
final class Pipeline implements Demultiplexer.Sections {
  /** Hears what is not a packet. */
  interface Listener {
    void tablesChanged();

    void time(Instant time);

    /** Shows every section but those of MPE and MPE-FEC. The bytes are lent. */
    default void section(int pid, byte[] bytes, int length) {}
  }

  final Damage damage = new Damage();
  final Multiplex multiplex = new Multiplex(damage);
  final Demultiplexer demultiplexer = new Demultiplexer(this, damage);
  final Decapsulator decapsulator;
  private final PacketSync sync = new PacketSync(demultiplexer, damage);
  private final Listener listener;
  private final BitSet shunned = new BitSet();
  private long nowMillis;

  Pipeline(Consumer<ByteBuffer> packets, Listener listener) {
    this.decapsulator = new Decapsulator(packets, damage);
    this.listener = listener;
  }

  void push(byte[] bytes, int length, long now) {
    nowMillis = now;
    sync.push(bytes, length);
  }

  /** Ends the stream, and delivers what its open frames hold. */
  void finish() {
    sync.finish();
    decapsulator.finish();
  }

  /** Leaves out the datagrams of these PIDs. */
  void shun(Set<Integer> pids) {
    shunned.clear();
    pids.forEach(shunned::set);
  }

  @Override
  public void section(int pid, byte[] bytes, int length) {
    int id = bytes[0] & 0xFF;
    if (id == Section.MPE || id == Section.MPE_FEC) {
      if (!shunned.get(pid)) {
        decapsulator.section(pid, bytes, length, nowMillis);
      }
      return;
    }
    listener.section(pid, bytes, length);
    if (pid == Multiplex.TIME_PID) {
      new Section(bytes, length).time().ifPresent(listener::time);
    } else if (multiplex.take(bytes, length)) {
      multiplex.components(Pmt.MPE_BROADCAST).forEach(mpe -> demultiplexer.expectSections(mpe.pid));
      listener.tablesChanged();
    }
  }
}
