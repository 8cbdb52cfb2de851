package org.airguide.analyser;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;

/** All the findings of one code. Its texts may quote the air: escape them before display. */
public final class FindingGroup {
  /** The most ids that a group names. It counts the rest. */
  public static final int MAX_IDS = 1000;

  private final Finding first;
  private final Set<String> ids = new LinkedHashSet<>();
  private long count;
  private boolean moreIds;

  FindingGroup(Finding first) {
    this.first = first;
  }

  public FindingCode code() {
    return first.code();
  }

  /** The first one, with its place and what happened there. */
  public Finding first() {
    return first;
  }

  public long count() {
    return count;
  }

  /** The fragments or services concerned, in order of discovery. */
  public List<String> ids() {
    return new ArrayList<>(ids);
  }

  /** Whether more are concerned than {@link #ids} names. */
  public boolean hasMoreIds() {
    return moreIds;
  }

  void add(String id) {
    count++;
    if (ids.size() >= MAX_IDS) {
      moreIds |= !id.isEmpty() && !ids.contains(id);
    } else if (!id.isEmpty()) {
      ids.add(id);
    }
  }

  void countAtLeast(long total) {
    count = Math.max(count, total);
  }
}
