package org.airguide.dvbh.si;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.Section;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.ts.StreamErrorCounts;

/**
 * What the tables say of the transport stream in hand and of its neighbours. A table that cannot be
 * read leaves its last good version in force.
 */
public final class Multiplex {
  private static final int NIT_PID = 0x10;
  private static final int SDT_PID = 0x11;
  public static final int TIME_PID = 0x14;
  private static final int MAX_REMEMBERED = 32;

  /** Is added to a bouquet's id, to keep it apart from a network's. */
  private static final int BOUQUETS = 0x10000;

  private final StreamErrorCounts errors;
  private final TableAssembler tables;
  private final Map<Integer, Pmt> programs = new TreeMap<>();
  private final Map<Integer, Nit> networks = new LinkedHashMap<>();
  private final Map<Integer, IntTable> platforms = new LinkedHashMap<>();
  private final Set<Integer> heardHere = new HashSet<>();
  private Optional<Pat> pat = Optional.empty();
  private final Map<Integer, String> serviceNames = new HashMap<>();

  public Multiplex(StreamErrorCounts errors) {
    this.errors = errors;
    this.tables = new TableAssembler(errors);
  }

  /** Takes any section. Tells whether a table changed. */
  public boolean take(byte[] bytes, int length) {
    int id = bytes[0] & 0xFF;
    boolean ours =
        id == Section.PAT
            || id == Section.PMT
            || id == Section.NIT
            || id == Section.OTHER_NIT
            || id == Section.SDT
            || id == Section.BAT
            || (id == Section.INT && bytes[3] == IntTable.LOCATIONS);
    Optional<List<Section>> table = ours ? tables.take(bytes, length) : Optional.empty();
    try {
      if (table.isPresent()) {
        apply(id, table.get());
      }
      return table.isPresent();
    } catch (MalformedException e) {
      errors.count(StreamErrorCounts.Kind.BAD_TABLE);
      return false;
    }
  }

  /** Forgets the stream in hand. The NITs and INTs stay, since they hold for its neighbours too. */
  public void leave() {
    tables.clear();
    programs.clear();
    heardHere.clear();
    pat = Optional.empty();
    serviceNames.clear();
  }

  public Optional<Pat> pat() {
    return pat;
  }

  /** The name that the SDT gives. Its original_network_id is wrong on air, and leads to nothing. */
  public Optional<String> nameOf(int service) {
    return Optional.ofNullable(serviceNames.get(service));
  }

  /** The platforms known, by id. */
  public List<IntTable> platforms() {
    return new ArrayList<>(new TreeMap<>(platforms).values());
  }

  /**
   * Streams are matched on the PAT's id alone: real SDTs disagree with the INT about the network.
   */
  public boolean isHere(int transportStream) {
    return pat.isPresent() && pat.get().transportStream == transportStream;
  }

  /** Whether the PAT in hand is another stream's. */
  public boolean isElsewhere(int transportStream) {
    return pat.isPresent() && !isHere(transportStream);
  }

  public OptionalInt pidOf(IntTable.Place place) {
    return componentOf(place).map(one -> OptionalInt.of(one.pid)).orElse(OptionalInt.empty());
  }

  private Optional<Pmt.Component> componentOf(IntTable.Place place) {
    Pmt program =
        isHere(place.transportStream) && serviceIds().contains(place.service)
            ? programs.get(place.service)
            : null;
    return program == null
        ? Optional.empty()
        : program.components.stream().filter(one -> one.tag == place.componentTag).findFirst();
  }

  /**
   * The nearest descriptor counts: the entry's, the platform's, the stream's, then the network's.
   * The last two, which are in the NIT, hold only for components of type 0x90 (EN 301 192 9.5.0).
   */
  public TimeSliceFecDescriptor slicingOf(IntTable platform, IntTable.Place place) {
    List<Optional<TimeSliceFecDescriptor>> nearestFirst =
        new ArrayList<>(Arrays.asList(place.slicing, platform.slicing));
    boolean realTime =
        componentOf(place).map(one -> one.type == Pmt.REAL_TIME_MPE_STREAM).orElse(true);
    for (Map.Entry<Integer, Nit> table : networks.entrySet()) {
      Nit network = table.getValue();
      network.members.stream()
          .filter(member -> realTime && table.getKey() < BOUQUETS)
          .filter(
              member ->
                  member.transportStream == place.transportStream
                      && member.originalNetwork == place.originalNetwork)
          .forEach(member -> Collections.addAll(nearestFirst, member.slicing, network.slicing));
    }
    return nearestFirst.stream()
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst()
        .orElse(TimeSliceFecDescriptor.NONE);
  }

  /**
   * Where a stream is on the air. Of namesakes in several networks, that of the given one is first.
   */
  public Optional<Channel> channelOf(int transportStream, int originalNetwork) {
    return networks.values().stream()
        .flatMap(network -> network.members.stream())
        .filter(member -> member.transportStream == transportStream && member.channel.isPresent())
        .min(Comparator.comparing(member -> member.originalNetwork != originalNetwork))
        .flatMap(member -> member.channel);
  }

  public List<Nit.Link> links() {
    return networks.values().stream()
        .flatMap(network -> network.links.stream())
        .collect(Collectors.toList());
  }

  public List<Pmt.Component> components(int dataBroadcast) {
    return serviceIds().stream()
        .map(programs::get)
        .filter(Objects::nonNull)
        .flatMap(program -> program.components.stream())
        .filter(one -> one.dataBroadcast == dataBroadcast)
        .collect(Collectors.toList());
  }

  /** Whether the PAT and every PMT that it names are here, and none of them has an INT. */
  public boolean hasNoInt() {
    return pat.isPresent()
        && programs.keySet().containsAll(serviceIds())
        && components(Pmt.INT_BROADCAST).isEmpty();
  }

  /**
   * Whether a PMT announces a version of this platform's INT that has not been heard on this
   * stream.
   */
  public boolean awaitsInt(IntTable platform) {
    return components(Pmt.INT_BROADCAST).stream()
        .map(one -> one.platforms.get(platform.platform))
        .anyMatch(
            version ->
                version != null
                    && (!heardHere.contains(platform.platform)
                        || (version >= 0 && version != platform.version)));
  }

  /**
   * The PIDs of the tables. Once the INT's stream is found by its link, only these services' PMTs
   * are needed beside it.
   */
  public Set<Integer> signallingPids(Set<Integer> services) {
    Map<Integer, Integer> pmtPids =
        new TreeMap<>(pat.map(table -> table.programs).orElse(Collections.emptyMap()));
    Set<Integer> pids =
        new TreeSet<>(Arrays.asList(0, pmtPids.getOrDefault(0, NIT_PID), SDT_PID, TIME_PID));
    Set<Integer> linked =
        links().stream()
            .filter(link -> link.type == Nit.LINK_TO_INT && isHere(link.transportStream))
            .map(link -> link.service)
            .collect(Collectors.toSet());
    List<Pmt.Component> notifications = components(Pmt.INT_BROADCAST);
    if (!linked.isEmpty() && !notifications.isEmpty()) {
      pmtPids
          .keySet()
          .removeIf(service -> !linked.contains(service) && !services.contains(service));
    }
    pids.addAll(pmtPids.values());
    notifications.forEach(one -> pids.add(one.pid));
    return pids;
  }

  public Set<Integer> serviceIds() {
    Set<Integer> ids =
        new TreeSet<>(pat.map(table -> table.programs.keySet()).orElse(Collections.emptySet()));
    ids.remove(0);
    return ids;
  }

  private void apply(int id, List<Section> sections) throws MalformedException {
    if (id == Section.PAT) {
      pat = Optional.of(new Pat(sections));
    } else if (id == Section.PMT) {
      programs.put(sections.get(0).extension(), new Pmt(sections));
    } else if (id == Section.SDT) {
      serviceNames.clear();
      for (Section section : sections) {
        for (SdtSection.Entry service : new SdtSection(section).services) {
          if (service.type != 0) {
            serviceNames.put(service.id, DvbText.decode(service.name));
          }
        }
      }
    } else if (id == Section.INT) {
      IntTable table = new IntTable(sections);
      remember(platforms, table.platform, table);
      heardHere.add(table.platform);
    } else {
      remember(
          networks,
          (id == Section.BAT ? BOUQUETS : 0) | sections.get(0).extension(),
          new Nit(sections));
    }
  }

  private static <T> void remember(Map<Integer, T> known, int key, T table) {
    known.remove(key);
    known.put(key, table);
    if (known.size() > MAX_REMEMBERED) {
      known.remove(known.keySet().iterator().next());
    }
  }
}
