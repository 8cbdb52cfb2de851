package org.airguide.store;

import org.airguide.api.format.FragmentRecord;

/** A fragment's record, and the format that can decode it. */
public final class StoredFragment {
  private final String format;
  private final FragmentRecord record;

  public StoredFragment(String format, FragmentRecord record) {
    this.format = format;
    this.record = record;
  }

  public String format() {
    return format;
  }

  public FragmentRecord record() {
    return record;
  }
}
