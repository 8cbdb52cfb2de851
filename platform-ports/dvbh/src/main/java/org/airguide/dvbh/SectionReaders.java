package org.airguide.dvbh;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.jspecify.annotations.Nullable;

/** The readers of the multiplex in hand: one for each section format that is present. */
final class SectionReaders {
  private static final SectionReader[] NONE = {};

  private final SectionFormats formats;
  private final SectionSource source;
  private final Map<SectionFormat, SectionReader> open = new LinkedHashMap<>();
  private SectionFormat @Nullable [] known;
  private SectionReader[] readers = NONE;
  private boolean foundGuide;

  SectionReaders(SectionFormats formats, SectionSource source) {
    this.formats = formats;
    this.source = source;
  }

  /** Follows the formats as they come and go, and lets each reader look at the time. */
  void tick() {
    SectionFormat[] all = formats.all;
    if (all != known) {
      known = all;
      List<SectionFormat> present = Arrays.asList(all);
      for (SectionFormat format : new ArrayList<>(open.keySet())) {
        if (!present.contains(format)) {
          requireNonNull(open.remove(format)).close();
        }
      }
      present.forEach(format -> open.computeIfAbsent(format, any -> format.open(source)));
      readers = open.values().toArray(NONE);
      source.pidsChanged();
    }
    for (SectionReader reader : readers) {
      reader.tick();
    }
  }

  void section(int pid, byte[] bytes, int length) {
    for (SectionReader reader : readers) {
      reader.section(pid, bytes, length);
    }
  }

  void vacant() {
    open.keySet().forEach(format -> format.vacant(source.name()));
  }

  Set<Integer> pids() {
    Set<Integer> pids = new TreeSet<>();
    open.values().forEach(reader -> pids.addAll(reader.pids()));
    return pids;
  }

  boolean any(Predicate<SectionReader> test) {
    for (SectionReader reader : readers) {
      if (test.test(reader)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a multiplex that has ended had a guide. */
  boolean foundGuide() {
    return foundGuide;
  }

  /** Ends the multiplex. The next tick starts on another. */
  void close() {
    foundGuide |= any(SectionReader::hasGuide);
    SectionReader[] closing = readers;
    readers = NONE;
    known = null;
    open.clear();
    for (SectionReader reader : closing) {
      reader.close();
    }
  }
}
