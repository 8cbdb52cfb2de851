package org.airguide.writers.dvbh;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.base.ip.IpWriter;
import org.airguide.base.si.Section;
import org.airguide.dvbh.mpe.RealTimeParameters;
import org.airguide.dvbh.si.Multiplex;
import org.airguide.dvbh.ts.PacketSync;

/**
 * Writes datagrams as a DVB-H multiplex of constant rate, so that delta_t is true when it is played
 * at that rate. Each PID has one burst in a cycle. Datagrams that come faster than that are sent
 * later.
 */
public final class Multiplexer implements Transmission {
  private static final int PROGRAM_TABLES_MILLIS = 100;
  private static final int NETWORK_TABLES_MILLIS = 300;

  private final OutputStream out;
  private final MultiplexSettings settings;
  private final PsiSiWriter writer;
  private final Packetizer packets;
  private final IpWriter ip = new IpWriter();
  private final Map<InetAddress, Integer> pids = new HashMap<>();
  private final Map<Integer, TimeSliceBurst> bursts = new TreeMap<>();
  private Map<Integer, List<byte[]>> programTables = Collections.emptyMap();
  private Map<Integer, List<byte[]>> networkTables = Collections.emptyMap();
  private boolean announced = true;
  private int version = -1;

  /** The transport packets that a cycle's bursts may have, and those that they have so far. */
  private long packetsAllowed;

  private long packetsQueued;
  private long startMillis;
  private long programTablesAt;
  private long networkTablesAt;

  public Multiplexer(OutputStream out, MultiplexSettings settings) {
    this.out = new BufferedOutputStream(out, 64 * 1024);
    this.settings = settings;
    this.writer = new PsiSiWriter(settings);
    this.packets = new Packetizer(this.out, settings.kilobits);
  }

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException {
    ByteBuffer packet = ip.write(flow, payload);
    if (packet.remaining() > TimeSliceBurst.MAX_DATAGRAM) {
      throw new IOException(
          "a datagram is past the limit of "
              + TimeSliceBurst.MAX_DATAGRAM
              + " bytes for an MPE section");
    }
    startMillis = pids.isEmpty() ? epochMicros / 1000 : startMillis;
    while (epochMicros / 1000 - startMillis >= packets.millis() + settings.cycleMillis) {
      cycle(false);
    }
    TimeSliceBurst burst =
        bursts.computeIfAbsent(pidOf(flow.destination()), pid -> new TimeSliceBurst(settings));
    boolean overruns =
        packetsQueued > 0 && packetsQueued + burst.packetsFor(packet) > packetsAllowed;
    if (!burst.hasRoomFor(packet) || (settings.slicing.timeSliced && overruns)) {
      cycle(false);
    }
    packetsQueued += burst.packetsFor(packet);
    burst.add(packet, flow.destination());
  }

  @Override
  public void close() throws IOException {
    try (OutputStream last = out) {
      cycle(true);
    }
  }

  private int pidOf(InetAddress address) throws IOException {
    if (!pids.containsKey(address)) {
      if (pids.size() == PsiSiWriter.MAX_ADDRESSES) {
        throw new IOException(
            "past the limit of " + PsiSiWriter.MAX_ADDRESSES + " addresses in a multiplex");
      }
      announced = false;
      pids.put(address, writer.add(address));
      // Bursts end within max_burst_duration, and share that time with the tables.
      int millis = settings.slicing.maxBurstMillis - MultiplexSettings.STEP_MILLIS;
      long all = millis * settings.kilobits / (8 * PacketSync.PACKET);
      long tables =
          packetsOf(writer.programTables(0)) * (millis / PROGRAM_TABLES_MILLIS + 2)
              + (packetsOf(writer.networkTables(0)) + 1) * (millis / NETWORK_TABLES_MILLIS + 2);
      packetsAllowed = Math.max(all / 2, all - tables);
    }
    return requireNonNull(pids.get(address));
  }

  private static long packetsOf(Map<Integer, List<byte[]>> tables) {
    return tables.values().stream()
        .flatMap(List::stream)
        .mapToLong(section -> TimeSliceBurst.packetsOf(section.length))
        .sum();
  }

  private void cycle(boolean isLast) throws IOException {
    if (!announced) {
      // A cycle of tables alone lets a receiver set its filter before a new address's first burst.
      announced = true;
      version++;
      programTables = writer.programTables(version);
      networkTables = writer.networkTables(version);
      programTablesAt = 0;
      networkTablesAt = 0;
      idleUntil(packets.millis() + settings.cycleMillis);
    }
    long end = packets.millis() + settings.cycleMillis;
    for (Map.Entry<Integer, TimeSliceBurst> burst : bursts.entrySet()) {
      burst
          .getValue()
          .drain(
              section -> {
                tables();
                int deltaT =
                    settings.slicing.timeSliced
                        ? deltaT(end, isLast)
                        : burst.getValue().frameIndex();
                packets.section(burst.getKey(), section.apply(deltaT));
              });
    }
    packetsQueued = 0;
    idleUntil(end);
  }

  /** It points at the next cycle's start, which no burst comes before. */
  private int deltaT(long end, boolean isLast) {

    return isLast
        ? 0
        : (int) Math.max(1, (end - packets.millis()) / RealTimeParameters.TICK_MILLIS);
  }

  private void idleUntil(long millis) throws IOException {
    while (packets.millis() < millis) {
      tables();
      packets.stuff();
    }
  }

  private void tables() throws IOException {
    if (packets.millis() >= programTablesAt) {
      write(programTables);
      programTablesAt = packets.millis() + PROGRAM_TABLES_MILLIS;
    }
    if (packets.millis() >= networkTablesAt) {
      write(networkTables);
      packets.section(
          Multiplex.TIME_PID,
          Section.timeTable(Instant.ofEpochMilli(startMillis + packets.millis())));
      networkTablesAt = packets.millis() + NETWORK_TABLES_MILLIS;
    }
  }

  private void write(Map<Integer, List<byte[]>> tables) throws IOException {
    for (Map.Entry<Integer, List<byte[]>> table : tables.entrySet()) {
      for (byte[] section : table.getValue()) {
        packets.section(table.getKey(), section);
      }
    }
  }
}
