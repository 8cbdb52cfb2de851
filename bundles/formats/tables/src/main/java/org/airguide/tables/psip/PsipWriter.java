package org.airguide.tables.psip;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.tables.HeardSection;
import org.airguide.tables.SectionList;
import org.airguide.tables.TableFinding;
import org.airguide.tables.TableReception;
import org.airguide.tables.TableService;
import org.airguide.tables.TableWriter;

/**
 * Puts one multiplex's channels and events into the guide. A station's channels are a list, and so
 * is each channel's EIT for three hours. Texts come apart, so one that has not been heard yet is
 * taken from the guide.
 */
final class PsipWriter extends TableWriter {
  private static final byte[] NO_TEXT = {};
  private static final int MAX_WAITING_TEXTS = 512;
  private static final int MAX_CHANNELS = 2048;

  private final IntSupplier gpsUtcOffset;

  /** The entries of each section of the TVCT and the CVCT, by table id and section number. */
  private final Map<Integer, List<byte[]>> sections = new TreeMap<>();

  /** The channels that have each source. */
  private final Map<Integer, List<Key>> sources = new HashMap<>();

  private final Map<Long, byte[]> channelTexts = BoundedMap.byArrival(MAX_WAITING_TEXTS);

  /** Texts that have come before their events, by their keys. */
  private final Map<Long, byte[]> waiting = new HashMap<>();

  /** The keys of the EITs that have been written since the MGT last changed. */
  private final Set<Long> written = new HashSet<>();

  private Set<String> stations = Collections.emptySet();
  private Set<Integer> types = Collections.emptySet();
  private int transportStream;
  private boolean leftOut;

  PsipWriter(TableReception reception, SectionSource source, IntSupplier gpsUtcOffset) {
    super(reception, source);
    this.gpsUtcOffset = gpsUtcOffset;
  }

  @Override
  protected void write(NavigableMap<Long, NavigableMap<Integer, HeardSection>> tables)
      throws IOException {
    boolean channelsChanged = false;
    boolean isWhole = true;
    Map<Long, Map<Long, byte[]>> texts = new TreeMap<>();
    for (Map.Entry<Long, NavigableMap<Integer, HeardSection>> table : tables.entrySet()) {
      long key = table.getKey();
      int type = (int) (key >> 32);
      for (HeardSection section : table.getValue().values()) {
        try {
          if (key == PsipReader.MASTER_GUIDE) {
            types = PsipReader.masterGuide(section.section()).keySet();
            written.clear();
            waiting.clear();
          } else if (type == 0) {
            takeChannels(section);
            isWhole &= section.isComplete;
          } else if (type == PsipReader.CHANNEL_TEXTS) {
            channelTexts.put(key >> 16 & 0xFFFF, textOf(section));
          } else {
            boolean isText = type >= PsipReader.FIRST_ETT;
            long eit =
                isText
                    ? (long) (type - PsipReader.FIRST_ETT + PsipReader.FIRST_EIT) << 32
                        | (key >> 16 & 0xFFFF)
                    : key;
            Map<Long, byte[]> own = texts.computeIfAbsent(eit, any -> new HashMap<>());
            if (isText) {
              own.put(key, textOf(section));
            }
          }
          channelsChanged |= type == 0 || type == PsipReader.CHANNEL_TEXTS;
        } catch (MalformedException e) {
          report(e, section);
        }
      }
    }
    if (channelsChanged) {
      writeChannels(isWhole);
    }
    for (Map.Entry<Long, Map<Long, byte[]>> eit : texts.entrySet()) {
      writeEvents(
          eit.getKey(),
          tables.getOrDefault(eit.getKey(), new TreeMap<>()).values(),
          eit.getValue());
    }
    if (leftOut && waiting.size() < MAX_WAITING_TEXTS && !tables.isEmpty()) {
      leftOut = false;
      askForAllAgain();
    }
  }

  private void takeChannels(HeardSection section) throws MalformedException {
    int table = section.tableId() << 8;
    transportStream = section.section().extension();
    sections.put(table | section.number(), VirtualChannel.split(section.section()));
    sections.keySet().removeIf(key -> key > (table | section.last) && key <= (table | 0xFF));
  }

  private void writeChannels(boolean isWhole) throws IOException {
    Map<String, Map<Long, VirtualChannel>> byStation = new TreeMap<>();
    (isWhole ? stations : Collections.<String>emptySet())
        .forEach(station -> byStation.put(station, new TreeMap<>()));
    Set<Integer> known = new HashSet<>(sources.keySet());
    sources.clear();
    int count = 0;
    for (Map.Entry<Integer, List<byte[]>> section : sections.entrySet()) {
      for (byte[] entry : section.getValue()) {
        long item = VirtualChannel.itemOf(entry);
        Map<Long, VirtualChannel> channels =
            byStation.computeIfAbsent(VirtualChannel.stationOf(item), any -> new TreeMap<>());
        if (!channels.containsKey(item)
            && reception.filter.takesService(Collections.singleton(VirtualChannel.idOf(item)))
            && count++ < MAX_CHANNELS) {
          VirtualChannel channel = channelOf(entry, section.getKey() >> 8 == PsipFormat.CVCT);
          channels.put(item, channel);
          sources.computeIfAbsent(channel.sourceId, any -> new ArrayList<>()).add(channel.key());
        }
      }
    }
    if (count > MAX_CHANNELS) {
      report(TableFinding.LIMIT, "what is past " + MAX_CHANNELS + " channels is left out");
    }
    for (Map.Entry<String, Map<Long, VirtualChannel>> station : byStation.entrySet()) {
      Key key = new Key(origin(station.getKey()), station.getKey() + " VCT of " + transportStream);
      Optional<SectionList> list = list(key, station.getKey());
      if (list.isPresent()) {
        writeChannels(key.origin(), list.get(), station.getValue(), isWhole);
      }
    }
    byStation.values().removeIf(Map::isEmpty);
    stations = byStation.keySet();
    if (!known.isEmpty() && !known.equals(sources.keySet())) {
      askForAllAgain();
    }
  }

  private void writeChannels(
      String origin, SectionList list, Map<Long, VirtualChannel> channels, boolean isWhole)
      throws IOException {
    Set<Long> gone = list.items().boxed().collect(Collectors.toSet());
    gone.removeAll(channels.keySet());
    Set<Long> items = new TreeSet<>(channels.keySet());
    items.addAll(isWhole ? Collections.emptySet() : gone);
    List<byte[]> records =
        channels.values().stream().map(one -> one.record().bytes()).collect(Collectors.toList());
    list.set(
        0, SectionList.hashOf(0, records), items.stream().mapToLong(Long::longValue).toArray());
    if (list.isChanged()) {
      try (GuideBatch batch = list.batch()) {
        for (VirtualChannel channel : channels.values()) {
          put(batch, channel);
          channel.putAccess(batch);
        }
        list.amend(batch, item -> TableService.idsOf(VirtualChannel.idOf(item)));
      }
    }
    for (long item : isWhole ? gone : Collections.<Long>emptySet()) {
      sink.retain(origin, VirtualChannel.idOf(item), Collections.emptySet());
    }
    for (VirtualChannel channel : channels.values()) {
      String id = channel.key().id();
      if (hasEventsPastTheLast(channel.key())) {
        sink.retain(
            origin, id, types.stream().map(type -> listOf(id, type)).collect(Collectors.toSet()));
      }
    }
  }

  /** Another station's table may list a channel, and have fewer of its events. */
  private boolean hasEventsPastTheLast(Key service) throws IOException {
    int type = PsipReader.FIRST_EIT;
    while (types.contains(type)) {
      type++;
    }
    return service.id().startsWith("atsc:" + transportStream + "/")
        && sink.note(service.sibling(listOf(service.id(), type))).length > 0;
  }

  private VirtualChannel channelOf(byte[] entry, boolean cable) throws IOException {
    long item = VirtualChannel.itemOf(entry);
    Optional<FragmentRecord> record =
        held(new Key(origin(VirtualChannel.stationOf(item)), VirtualChannel.idOf(item)));
    VirtualChannel held = record.isPresent() ? new VirtualChannel(record.get()) : null;
    long heardOn = held == null ? 0 : held.heardOn;
    return VirtualChannel.of(
        this::origin,
        cable,
        item >> 20 == transportStream ? frequency.orElse(heardOn) : heardOn,
        entry,
        channelTexts.getOrDefault(
            (long) VirtualChannel.sourceOf(entry),
            held != null && Arrays.equals(held.entry, entry) ? held.text : NO_TEXT));
  }

  private void writeEvents(long eit, Collection<HeardSection> heard, Map<Long, byte[]> texts)
      throws IOException {
    int type = (int) (eit >> 32);
    int sourceId = (int) eit;
    if (!heard.isEmpty()) {
      written.add(eit);
    }
    Set<Long> used = new HashSet<>();
    for (Key service :
        written.contains(eit)
            ? sources.getOrDefault(sourceId, Collections.emptyList())
            : Collections.<Key>emptyList()) {
      Optional<SectionList> list = list(service.sibling(listOf(service.id(), type)), service.id());
      if (list.isPresent()) {
        writeEvents(
            service,
            list.get(),
            heard,
            eventId -> {
              long key =
                  PsipReader.textKey(
                      type - PsipReader.FIRST_EIT + PsipReader.FIRST_ETT, sourceId, eventId);
              used.add(key);
              return Optional.ofNullable(texts.getOrDefault(key, waiting.get(key)));
            });
      }
    }
    waiting.keySet().removeAll(used);
    texts.keySet().removeAll(used);
    texts.forEach(
        (key, text) -> {
          leftOut |= waiting.size() >= MAX_WAITING_TEXTS;
          if (waiting.size() < MAX_WAITING_TEXTS) {
            waiting.put(key, text);
          }
        });
  }

  private void writeEvents(
      Key service,
      SectionList list,
      Collection<HeardSection> heard,
      IntFunction<Optional<byte[]>> texts)
      throws IOException {
    int offset = gpsUtcOffset.getAsInt();
    Map<Long, byte[]> news = new HashMap<>();
    for (HeardSection section : heard) {
      try {
        List<byte[]> events = PsipEvent.split(section.section());
        long[] items =
            events.stream().mapToLong(event -> PsipEvent.itemOf(event, offset)).toArray();
        if (list.set(section.number(), SectionList.hashOf(offset, events), items)) {
          events.forEach(event -> news.put(PsipEvent.itemOf(event, offset), event));
        }
        list.remove(number -> number > section.last);
      } catch (MalformedException e) {
        report(e, section);
      }
    }
    boolean changed = list.isChanged();
    try (GuideBatch batch = list.batch()) {
      for (long item : list.items().toArray()) {
        Optional<byte[]> text = texts.apply((int) item & 0x3FFF);
        byte[] entry = news.get(item);
        Optional<FragmentRecord> record =
            entry != null || text.isPresent()
                ? held(service.sibling(PsipEvent.idOf(service, item)))
                : Optional.empty();
        PsipEvent held = record.isPresent() ? new PsipEvent(record.get()) : null;
        if (entry != null) {
          boolean isSame =
              held != null
                  && PsipEvent.of(service, offset, entry, NO_TEXT)
                      .names()
                      .byLanguage()
                      .equals(held.names().byLanguage());
          put(
              batch,
              PsipEvent.of(
                  service,
                  offset,
                  entry,
                  text.orElse(isSame && held != null ? held.text : NO_TEXT)));
        } else if (held != null && text.isPresent() && !Arrays.equals(text.get(), held.text)) {
          put(batch, PsipEvent.of(service, held.record().context() & 0xFF, held.entry, text.get()));
          changed = true;
        }
      }
      if (changed) {
        list.amend(batch, item -> Collections.singletonList(PsipEvent.idOf(service, item)));
      }
    }
  }

  private static byte[] textOf(HeardSection section) throws MalformedException {
    ByteReader in = PsipFormat.body(section.section());
    in.skip(4);
    return in.bytes(in.remaining());
  }

  private static String listOf(String service, int type) {
    return service + " EIT " + (type - PsipReader.FIRST_EIT);
  }
}
