package org.airguide.analyser;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.FindingListener;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.LongSet;

/** Sorts findings by code. Register it as a listener to learn the first place of each. */
public final class FindingGroups implements FindingListener {
  private static final int MAX_REMEMBERED = 200_000;

  private final Map<String, Finding> firsts = new HashMap<>();
  private final Map<String, FindingGroup> own = new HashMap<>();
  private final LongSet seen = new LongSet();

  @Override
  public synchronized void found(Finding finding) {
    firsts.putIfAbsent(finding.code().name(), finding);
  }

  /** The analyser's own groups and those of a log's summary, the gravest first and then by code. */
  public synchronized List<FindingGroup> with(List<Finding> summary) {
    Map<String, FindingGroup> all = new HashMap<>(own);
    for (Finding latest : summary) {
      String name = latest.code().name();
      if (!own.containsKey(name)) {
        FindingGroup group = new FindingGroup(firsts.getOrDefault(name, latest));
        group.countAtLeast(latest.count());
        all.put(name, group);
      }
    }
    List<FindingGroup> groups = new ArrayList<>(all.values());
    groups.sort(
        Comparator.comparing((FindingGroup group) -> group.code().severity())
            .reversed()
            .thenComparing(group -> group.code().name()));
    return groups;
  }

  /** Counts a fault once, however often the carousel repeats it. */
  synchronized void add(FindingCode code, String where, String id, String detail) {
    long sameness = KeyHash.of(code + " " + (id.isEmpty() ? where : id) + " " + detail);
    if (seen.size() < MAX_REMEMBERED ? seen.add(sameness) : !seen.contains(sameness)) {
      own.computeIfAbsent(
              code.name(), name -> new FindingGroup(new Finding(code, where, detail, 1)))
          .add(id);
    }
  }
}
