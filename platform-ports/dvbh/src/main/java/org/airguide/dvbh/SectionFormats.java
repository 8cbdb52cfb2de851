package org.airguide.dvbh;

import java.util.Arrays;
import java.util.stream.Stream;
import org.airguide.api.format.SectionFormat;

/** The section formats that are present. Any thread may change them. */
public final class SectionFormats {
  /** It is replaced and never changed, so the packet thread sees a change by its identity. */
  volatile SectionFormat[] all = {};

  public synchronized void add(SectionFormat format) {
    all = Stream.concat(Arrays.stream(all), Stream.of(format)).toArray(SectionFormat[]::new);
  }

  public synchronized void remove(SectionFormat format) {
    all = Arrays.stream(all).filter(other -> !other.equals(format)).toArray(SectionFormat[]::new);
  }
}
