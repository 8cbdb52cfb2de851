package org.airguide.tables;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;

/** Puts the sections of one multiplex into the guide, on the worker. */
public abstract class TableWriter {
  private static final int MAX_ORIGINS = 1024;

  public final TableReception reception;
  public final GuideSink sink;
  public final String where;
  public final OptionalLong frequency;
  private final boolean isRecording;

  /** The origins whose tables have been heard, by their own names. */
  private final Map<String, String> heard = BoundedMap.byUse(MAX_ORIGINS);

  private Set<String> carried = Collections.emptySet();
  private volatile boolean wantsAllAgain;

  /** It is made on the packet thread. */
  protected TableWriter(TableReception reception, SectionSource source) {
    this.reception = reception;
    this.sink = reception.sink;
    this.where = source.name();
    this.frequency = source.frequency();
    this.isRecording = source.isRecording();
  }

  /** Takes the news of each sub-table by its key, with the latest of each section by its number. */
  protected abstract void write(NavigableMap<Long, NavigableMap<Integer, HeardSection>> tables)
      throws IOException;

  /** The origins that the multiplex says are in reach beside it. */
  protected Set<String> neighbours() {
    return Collections.emptySet();
  }

  /** Gives the guide's origin for one that has been heard. */
  public final String origin(String name) {
    return heard.computeIfAbsent(name, sink::originAt);
  }

  /** Has every section offered once more, since it would now be read differently. */
  public final void askForAllAgain() {
    wantsAllAgain = true;
  }

  public final void report(MalformedException cause, HeardSection section) {
    report(TableFinding.SECTION, HeardSection.leftOut(section.bytes, cause));
  }

  public final void report(FindingCode code, String detail) {
    reception.format.findings.report(code, where, detail);
  }

  /** Adds a fragment to a batch, and reports what could not be read in it. */
  public final void put(GuideBatch batch, TableFragment fragment) throws IOException {
    fragment.faults.forEach((code, cause) -> report(code, fragment.key().id() + ": " + cause));
    batch.put(fragment.record(), fragment);
  }

  /** What the guide holds under a key, even if it has been withdrawn. */
  public final Optional<FragmentRecord> held(Key key) throws IOException {
    return sink.newest(key).filter(record -> record.bytes().length > 0);
  }

  /** Opens a list, unless this is an old recording and the guide has a later issue. */
  public final Optional<SectionList> list(Key key, String carrier) throws IOException {
    SectionList list = new SectionList(sink, key, carrier);
    return sink.heard(key.origin()) == OriginRecency.EARLIER && !list.isEmpty()
        ? Optional.empty()
        : Optional.of(list);
  }

  final boolean wantsAllAgain() {
    boolean wants = wantsAllAgain;
    if (wants) {
      wantsAllAgain = false;
    }
    return wants;
  }

  /**
   * Takes a batch.
   *
   * @param former the names of origins that the multiplex no longer tells of
   * @param surveyed whether all that the multiplex tells of has had time to come
   */
  final void take(
      List<HeardSection> sections,
      Set<String> former,
      int awaited,
      boolean hasGuide,
      boolean surveyed,
      boolean commit)
      throws IOException {
    if (hasGuide) {
      // Nothing counts as whole until all of the batch is in.
      reception.awaiting(isRecording, awaited + (sections.isEmpty() ? 0 : 1));
      sink.answered();
      NavigableMap<Long, NavigableMap<Integer, HeardSection>> tables = new TreeMap<>();
      for (HeardSection section : sections) {
        tables.computeIfAbsent(section.key, any -> new TreeMap<>()).put(section.number(), section);
      }
      write(tables);
    }
    Set<String> neighbours = neighbours();
    Set<String> origins = new HashSet<>();
    for (Map.Entry<String, String> origin : heard.entrySet()) {
      if (hasGuide && (!former.contains(origin.getKey()) || neighbours.contains(origin.getKey()))) {
        sink.heard(origin.getValue());
        origins.add(origin.getValue());
      }
    }
    neighbours.forEach(name -> origins.add(sink.originAt(name)));
    reception.awaiting(isRecording, awaited);
    if (surveyed && !origins.equals(carried)) {
      carried = origins;
      if (isRecording) {
        reception.recordingCarries(origins);
      } else {
        reception.carries(where, origins);
      }
    } else if (commit && hasGuide) {
      sink.commit();
    }
  }
}
