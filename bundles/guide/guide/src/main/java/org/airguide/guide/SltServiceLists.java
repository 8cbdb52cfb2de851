package org.airguide.guide;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SltEntry;
import org.airguide.base.xml.XmlReader;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;

/**
 * The service lists that have been heard. An ATSC guide has no Access fragments, so these say how
 * to tune to its services (A/331 6.3.2). They are kept, as the guide is. Any thread may call it.
 */
public final class SltServiceLists {
  /**
   * In format 1 an item is the SLT. Its note has a line for the version and one for each origin.
   */
  private static final String VERSION = "1";

  private static final int MAX_LISTS = 64;
  private static final int MAX_BYTES = 128 * 1024;

  /** So that a list that keeps changing does not wear the flash. */
  private static final long SAVING_MILLIS = 60_000;

  private final MessageTable table;
  private final Findings findings;

  /** By name, the one that was heard longest ago first. */
  private final Map<String, Kept> lists = new LinkedHashMap<>();

  private final Set<String> unsaved = new LinkedHashSet<>();
  private long saveAt = Long.MIN_VALUE;
  private volatile Index index = new Index();

  SltServiceLists(GuideStore store, Findings findings) {
    this.table = store.table("service-lists");
    this.findings = findings;
    try {
      for (MessageTable.Item item : table.items()) {
        load(item);
      }
    } catch (IOException e) {
      report("the service lists", "unreadable", e);
    }
    reindex();
  }

  /** Takes a list that is on the air, and tells whether it is news. */
  synchronized boolean take(String name, Set<String> origins, byte[] slt) {
    Kept old = lists.get(name);
    if (old != null && old.origins.equals(origins) && Arrays.equals(old.slt, slt)) {
      putLast(name, old);
      return false;
    }
    try {
      putLast(name, new Kept(origins, slt));
    } catch (MalformedException e) {
      report("the service list " + name, "unreadable", e);
      return false;
    }
    unsaved.add(name);
    while (lists.size() > 1
        && (lists.size() > MAX_LISTS
            || lists.values().stream().mapToLong(list -> list.slt.length).sum() > MAX_BYTES)) {
      String oldest = lists.keySet().iterator().next();
      lists.remove(oldest);
      unsaved.remove(oldest);
    }
    reindex();
    return true;
  }

  /**
   * What the lists say of a service. The list of the stream that carries its guide speaks first.
   * Another stream's must agree in channel number too, since makers' default ids recur among
   * stations.
   */
  public List<SltEntry> of(Service service) {
    Index known = index;
    List<SltEntry> own =
        known.byOrigin.getOrDefault(service.key().origin(), Collections.emptyList());
    List<SltEntry> named =
        known.byId.getOrDefault(service.globalId().orElse(""), Collections.emptyList());
    List<SltEntry> found = named.stream().filter(own::contains).collect(toList());
    if (found.isEmpty()) {
      found = onChannelOf(service, named);
    }
    return found.isEmpty() && service.channel().isPresent() ? onChannelOf(service, own) : found;
  }

  /** Whether a service is hidden, by its own word or by every list that has it. */
  public boolean hides(Service service) {
    return service.isHidden() || listsHide(service);
  }

  /** Whether there are lists that have it, and all of them hide it. */
  public boolean listsHide(Service service) {
    List<SltEntry> entries = index.byOrigin.isEmpty() ? Collections.emptyList() : of(service);
    return !entries.isEmpty() && entries.stream().allMatch(SltEntry::isHidden);
  }

  synchronized void tick(long elapsedMillis) {
    if (!unsaved.isEmpty() && elapsedMillis >= saveAt) {
      saveAt = elapsedMillis + SAVING_MILLIS;
      save();
    }
  }

  synchronized void save() {
    try {
      if (!unsaved.isEmpty()) {
        table.atomically(this::write);
        unsaved.clear();
      }
    } catch (IOException e) {
      report("the service lists", "not kept", e);
    }
  }

  private void putLast(String name, Kept list) {
    lists.remove(name);
    lists.put(name, list);
  }

  private void write() throws IOException {
    for (MessageTable.Item item : table.items()) {
      if (!lists.containsKey(item.name)) {
        table.remove(item.name);
      }
    }
    for (String name : unsaved) {
      Kept list = requireNonNull(lists.get(name));
      table.put(name, VERSION + "\n" + String.join("\n", list.origins), list.slt);
    }
  }

  private void load(MessageTable.Item item) {
    try {
      List<String> note = Arrays.asList(item.note.split("\n", -1));
      if (!note.get(0).equals(VERSION)) {
        throw new MalformedException("it is not of format version " + VERSION);
      }
      byte[] bytes = table.get(item.name).orElse(new byte[0]);
      lists.put(item.name, new Kept(new HashSet<>(note.subList(1, note.size())), bytes));
    } catch (IOException e) {
      report("the service list " + item.name, "unreadable", e);
    }
  }

  private void reindex() {
    Index next = new Index();
    for (Kept list : lists.values()) {
      for (SltEntry entry : list.entries) {
        entry.globalId().ifPresent(id -> putFirst(next.byId, id, entry));
        list.origins.forEach(origin -> putFirst(next.byOrigin, origin, entry));
      }
    }
    index = next;
  }

  private static void putFirst(Map<String, List<SltEntry>> map, String key, SltEntry entry) {
    map.computeIfAbsent(key, any -> new ArrayList<>(1)).add(0, entry);
  }

  private static List<SltEntry> onChannelOf(Service service, List<SltEntry> entries) {
    return entries.stream()
        .filter(one -> one.channel().equals(service.channel()))
        .collect(toList());
  }

  private void report(String where, String what, IOException cause) {
    findings.report(GuideFinding.NOT_KEPT, where, what + ": " + cause.getMessage());
  }

  /** Those of the newest list come first. */
  private static final class Index {
    final Map<String, List<SltEntry>> byId = new HashMap<>();
    final Map<String, List<SltEntry>> byOrigin = new HashMap<>();
  }

  private static final class Kept {
    final Set<String> origins;
    final byte[] slt;
    final List<SltEntry> entries;

    Kept(Set<String> origins, byte[] slt) throws MalformedException {
      this.origins = origins;
      this.slt = slt;
      entries =
          SltEntry.all(new LenientElement(new XmlReader().document(slt)), reportedByThePort -> {});
    }
  }
}
