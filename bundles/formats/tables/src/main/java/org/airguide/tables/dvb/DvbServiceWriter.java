package org.airguide.tables.dvb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.si.NitSection;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.tables.HeardSection;
import org.airguide.tables.SectionList;
import org.airguide.tables.TableFinding;
import org.airguide.tables.TableService;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the services of each transport stream that one multiplex tells of. A service's record is
 * made of three parts that come apart, so what has not been heard yet is taken from the guide.
 */
final class DvbServiceWriter {
  /** Beside the SDT's sections, a list has the services known only from their events. */
  private static final int UNNAMED = 256;

  /**
   * And it has those that have left a section, until the whole SDT shows that no other has them.
   */
  private static final int LEAVING = 257;

  private static final int MAX_STREAMS = 1024;
  private static final int MAX_SERVICES = 16_384;

  private final DvbSiFormat format;
  private final DvbSiWriter writer;

  /** The NIT's descriptors for each stream, by its triplet. */
  private final Map<Long, List<SiDescriptor>> streams = BoundedMap.byUse(MAX_STREAMS);

  /** The services that the guide is known to hold, with their default authorities. */
  private final Map<Long, String> authorities = BoundedMap.byUse(MAX_SERVICES);

  /** The streams that each section of the NIT lists. */
  private final NavigableMap<Integer, List<Long>> nitSections = new TreeMap<>();

  private List<SiDescriptor> network = Collections.emptyList();
  private long actual = -1;

  DvbServiceWriter(DvbSiFormat format, DvbSiWriter writer) {
    this.format = format;
    this.writer = writer;
  }

  static long tripletOf(NitSection.Entry stream) {
    return (long) stream.originalNetwork << 32 | (long) stream.transportStream << 16;
  }

  /** The origins that the NIT lists. */
  Set<String> network() {
    return streams.keySet().stream().map(DvbSiFormat::urlOfStream).collect(Collectors.toSet());
  }

  String authorityOf(long triplet) {
    return authorities.getOrDefault(triplet, "");
  }

  boolean takes(long triplet) {
    return writer.reception.filter.takesService(Collections.singleton(DvbSiFormat.urlOf(triplet)));
  }

  /** Brings the services up to date with a batch, before its events are written. */
  void write(NavigableMap<Long, NavigableMap<Integer, HeardSection>> tables) throws IOException {
    Map<Long, Set<Long>> touched = new TreeMap<>();
    boolean hasWholeNit = false;
    for (Map.Entry<Long, NavigableMap<Integer, HeardSection>> table : tables.entrySet()) {
      long triplet = table.getKey() >> 8;
      long stream = triplet & ~0xFFFFL;
      for (HeardSection section : table.getValue().values()) {
        int id = section.tableId();
        if (id == Section.NIT) {
          hasWholeNit = section.isComplete;
          readNetwork(section)
              .forEach(listed -> touched.computeIfAbsent(listed, any -> new TreeSet<>()));
        } else if (id == Section.SDT || id == Section.OTHER_SDT) {
          actual = id == Section.SDT ? stream : actual;
          touched.computeIfAbsent(stream, any -> new TreeSet<>());
        } else if (!authorities.containsKey(triplet) && takes(triplet)) {
          touched.computeIfAbsent(stream, any -> new TreeSet<>()).add(triplet & 0xFFFF);
        }
      }
    }
    // Until all of the NIT has come, a stream that has left one section may have moved to another.
    if (hasWholeNit) {
      streams
          .keySet()
          .retainAll(
              nitSections.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
    }
    for (Map.Entry<Long, Set<Long>> stream : touched.entrySet()) {
      NavigableMap<Integer, HeardSection> sdt =
          tables.getOrDefault(stream.getKey() << 8 | Section.SDT, new TreeMap<>());
      String url = DvbSiFormat.urlOfStream(stream.getKey());
      Key key = new Key(writer.origin(url), url + " SDT");
      Optional<SectionList> list = writer.list(key, url);
      if (list.isPresent()) {
        write(key.origin(), stream.getKey(), list.get(), sdt.values(), stream.getValue());
      }
    }
  }

  private List<Long> readNetwork(HeardSection section) {
    List<Long> listed = new ArrayList<>();
    try {
      NitSection loops = new NitSection(section.section());
      report(loops.faults, "NIT");
      network = section.number() == 0 ? loops.descriptors : network;
      for (NitSection.Entry stream : loops.streams) {
        streams.put(tripletOf(stream), stream.descriptors);
        listed.add(tripletOf(stream));
      }
      nitSections.put(section.number(), listed);
      nitSections.tailMap(section.last, false).clear();
    } catch (MalformedException e) {
      writer.report(e, section);
    }
    return listed;
  }

  private void write(
      String origin,
      long stream,
      SectionList list,
      Collection<HeardSection> sdt,
      Set<Long> withEvents)
      throws IOException {
    Set<Long> before = list.items().boxed().collect(Collectors.toSet());
    Map<Long, byte[]> entries = new HashMap<>();
    boolean isWhole = false;
    for (HeardSection section : sdt) {
      try {
        Map<Long, byte[]> own = new LinkedHashMap<>();
        SdtSection read = new SdtSection(section.section());
        report(read.faults, "SDT");
        for (SdtSection.Entry entry : read.services) {
          own.put((long) entry.id, DvbService.bytesOf(entry));
        }
        own.keySet().removeIf(id -> !takes(stream | id));
        list.set(section.number(), 0, sorted(own.keySet()));
        list.remove(number -> number > section.last && number < UNNAMED);
        entries.putAll(own);
        isWhole = section.isComplete;
      } catch (MalformedException e) {
        writer.report(e, section);
      }
    }
    Set<Long> named = new HashSet<>();
    IntStream.range(0, UNNAMED)
        .forEach(number -> Arrays.stream(list.itemsOf(number)).forEach(named::add));
    Set<Long> unnamed = new HashSet<>(withEvents);
    unnamed.removeAll(before);
    Arrays.stream(list.itemsOf(UNNAMED)).forEach(unnamed::add);
    unnamed.removeAll(named);
    Set<Long> leaving = new HashSet<>(before);
    leaving.removeIf(id -> named.contains(id) || unnamed.contains(id));
    list.set(UNNAMED, 0, sorted(unnamed));
    list.set(LEAVING, 0, isWhole ? new long[0] : sorted(leaving));

    boolean changed = list.isChanged();
    try (GuideBatch batch = list.batch()) {
      for (long id : list.items().toArray()) {
        changed |= put(batch, origin, stream | id, entries.get(id), before.contains(id));
      }
      if (changed) {
        list.amend(batch, id -> TableService.idsOf(DvbSiFormat.urlOf(stream | id)));
      }
    }
    for (long id : isWhole ? leaving : Collections.<Long>emptySet()) {
      writer.sink.retain(origin, DvbSiFormat.urlOf(stream | id), Collections.emptySet());
      authorities.remove(stream | id);
      // Its events come back if they are still sent.
      writer.askForAllAgain();
    }
  }

  /** Adds a service if it differs from the one that is held, and tells whether it does. */
  private boolean put(
      GuideBatch batch, String origin, long triplet, byte @Nullable [] entry, boolean isListed)
      throws IOException {
    long stream = triplet & ~0xFFFFL;
    int id = (int) triplet & 0xFFFF;
    Optional<FragmentRecord> record = writer.held(new Key(origin, DvbSiFormat.urlOf(triplet)));
    DvbService held = record.isPresent() ? new DvbService(record.get()) : null;
    NetworkEntry listed = held == null ? NetworkEntry.none() : held.network;
    try {
      List<SiDescriptor> descriptors = streams.get(stream);
      listed = descriptors == null ? listed : NetworkEntry.of(id, network, descriptors);
    } catch (MalformedException e) {
      writer.report(
          TableFinding.DESCRIPTOR,
          DvbSiFormat.urlOfStream(stream)
              + ": its entry in the NIT is left out: "
              + e.getMessage());
    }
    long heardOn = held == null ? 0 : held.heardOn;
    DvbService service =
        DvbService.of(
            origin,
            triplet,
            format.characterTable(triplet),
            stream == actual ? writer.frequency.orElse(heardOn) : heardOn,
            listed,
            entry != null
                ? entry
                : held != null ? DvbService.bytesOf(held.entry) : DvbService.unnamed(id));
    String former = authorities.put(triplet, service.authority);
    if (former != null && !former.equals(service.authority)) {
      writer.askForAllAgain();
    }
    if (held != null
        && isListed
        && held.record().context() == service.record().context()
        && Arrays.equals(held.record().bytes(), service.record().bytes())) {
      return false;
    }
    writer.put(batch, service);
    service.putAccess(batch);
    return true;
  }

  private void report(List<MalformedException> faults, String table) {
    faults.forEach(
        fault ->
            writer.report(
                TableFinding.DESCRIPTOR,
                "a descriptor of the " + table + " is left out: " + fault.getMessage()));
  }

  private static long[] sorted(Set<Long> ids) {
    return ids.stream().mapToLong(Long::longValue).sorted().toArray();
  }
}
