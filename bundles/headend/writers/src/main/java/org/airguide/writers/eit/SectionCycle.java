package org.airguide.writers.eit;

import java.util.List;

/** Sections that are repeated with one period, at an even bit rate. Times are in milliseconds. */
final class SectionCycle {
  private final List<RepeatedSection> sections;
  private final long bits;
  private final long period;
  private final long start;
  private long sentBits;
  private int next;

  /** There must be one section or more. */
  SectionCycle(List<RepeatedSection> sections, long period, long start) {
    this.sections = sections;
    this.bits = bitsOf(sections);
    this.period = period;
    this.start = start;
  }

  static long bitsOf(List<RepeatedSection> sections) {
    return sections.stream().mapToLong(section -> section.bits).sum();
  }

  RepeatedSection head() {
    return sections.get(next);
  }

  /** When the head is to be sent. */
  long due() {
    return start + sentBits * period / bits;
  }

  void advance() {
    sentBits += head().bits;
    next = (next + 1) % sections.size();
  }
}
