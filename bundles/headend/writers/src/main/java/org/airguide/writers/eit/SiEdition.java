package org.airguide.writers.eit;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Digests;
import org.airguide.base.xml.XmlValues;

/** One edition of a guide: its services with their numbers and events, and the tables of them. */
final class SiEdition {
  /**
   * The NIT's entry for a multiplex has 1,002 bytes (TR 101 211 4.1.11.1.2), and a service takes
   * seven of them.
   */
  static final int SERVICES_PER_MULTIPLEX = 128;

  private static final int MOST_SERVICES = 32 * SERVICES_PER_MULTIPLEX;
  private static final int LAST_CHANNEL = 1023;

  /** In the order of their ids. */
  final List<SiService> services = new ArrayList<>();

  final NetworkTables tables;

  SiEdition(SourceGuide guide, EitSettings settings, VersionRegistry versions, Omissions omissions)
      throws IOException {
    if (guide.services.isEmpty() || guide.services.size() > MOST_SERVICES) {
      throw new IOException(
          "dvb-eit takes from 1 to "
              + MOST_SERVICES
              + " services, and the guide has "
              + guide.services.size());
    }
    List<Service> inOrder = new ArrayList<>(guide.services.values());
    inOrder.sort(
        Comparator.comparingLong((Service one) -> part(one, 0))
            .thenComparingLong(one -> part(one, 1))
            .thenComparingLong(Service::weight));
    Map<String, Integer> channels = channels(inOrder, omissions);
    Map<Long, Service> byId = new TreeMap<>();
    inOrder.forEach(
        one -> byId.put(versions.stamp("service", one.key().id(), new byte[0]).number(), one));
    for (Map.Entry<Long, Service> entry : byId.entrySet()) {
      if (entry.getKey() > 0xFFFF) {
        throw new IOException("every service_id has been used; give --state a new folder");
      }
      String key = entry.getValue().key().id();
      List<Event> events = guide.takeEvents(key);
      services.add(
          new SiService(
              entry.getValue(),
              entry.getKey().intValue(),
              channels.getOrDefault(key, 0),
              services.size() / SERVICES_PER_MULTIPLEX,
              events,
              (int) versions.stamp("events", key, digest(events)).version()));
    }
    tables = new NetworkTables(services, settings, versions, omissions);
  }

  /** A service keeps a whole number that is free. One such as 7.1 gets the lowest that is left. */
  private static Map<String, Integer> channels(List<Service> inOrder, Omissions omissions) {
    Map<String, Integer> channels = new HashMap<>();
    BitSet taken = new BitSet();
    taken.set(0);
    List<Service> rest = new ArrayList<>();
    for (Service service : inOrder) {
      long number = XmlValues.unsigned(service.channel().orElse("")).orElse(0);
      if (number <= LAST_CHANNEL && !taken.get((int) number)) {
        taken.set((int) number);
        channels.put(service.key().id(), (int) number);
      } else if (service.channel().isPresent()) {
        rest.add(service);
      }
    }
    for (Service service : rest) {
      int free = taken.nextClearBit(0);
      if (free <= LAST_CHANNEL) {
        taken.set(free);
        channels.put(service.key().id(), free);
      }
      omissions.add(
          "a channel number that is taken, or is no whole number from 1 to 1023, is replaced",
          service.channel().orElse("") + " by " + (free <= LAST_CHANNEL ? free : "none"));
    }
    return channels;
  }

  private static long part(Service service, int index) {
    String[] parts = service.channel().orElse("").split("\\.", -1);
    return index < parts.length ? XmlValues.unsigned(parts[index]).orElse(Long.MAX_VALUE) : -1;
  }

  private static byte[] digest(List<Event> events) {
    MessageDigest digest = Digests.md5();
    ByteWriter times = new ByteWriter();
    for (Event event : events) {
      digest.update(event.descriptors);
      times.unsigned(5, event.start).u24(event.duration).u16((int) event.number & 0xFFFF);
    }
    return digest.digest(times.toByteArray());
  }
}
