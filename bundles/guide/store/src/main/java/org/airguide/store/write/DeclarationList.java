package org.airguide.store.write;

import java.io.IOException;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.airguide.api.format.versioned.Declaration;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.io.IoConsumer;
import org.airguide.store.FragmentKind;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.DeclarationBlock;
import org.airguide.store.block.DeclarationTable;
import org.airguide.store.block.DeclaredLine;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.UnmetDeclarations;
import org.airguide.store.read.QueryTime;

/**
 * Compares a descriptor's new list with its stored one, and writes only the difference. Each line
 * that comes marks a stored one or is added, and at the end the unmarked ones are dropped.
 */
public final class DeclarationList {
  /** Of one fragment. Whatever is done to one line goes through the others with its id. */
  private static final int MAX_VERSIONS = 16;

  /** The places of one block that the new list has, and those that are due in each unit. */
  private static final class Marks {
    final BitSet listed = new BitSet();
    final Map<Integer, BitSet> due = new HashMap<>(2);
  }

  final long origin;
  final QueryTime now;

  /** The lines that this list adds are in this block and later ones. */
  final long firstNewBlock;

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final DeclarationTable table;
  private final Key descriptor;
  private final long key;
  private final boolean isNew;
  private final boolean carried;
  private final boolean amends;

  /** The blocks of the stored list. In an amendment, only those with a line that is touched. */
  private final NavigableSet<Long> oldBlocks = new TreeSet<>();

  private final Set<Long> touched = new HashSet<>();
  private final NavigableMap<Long, Marks> marks = new TreeMap<>();

  DeclarationList(
      SqlConnection sql, FragmentWriter fragments, Key descriptor, QueryTime now, boolean carried)
      throws IOException {
    this.amends = false;
    this.carried = carried;
    this.sql = sql;
    this.fragments = fragments;
    this.table = fragments.records.declarations;
    this.descriptor = descriptor;
    this.origin = fragments.origin(descriptor.origin());
    this.now = now;
    fragments.lines.flush();
    fragments.lines.takeChange();
    isNew =
        sql.update(
                "INSERT OR IGNORE INTO descriptor(origin, id, version, carrier) VALUES(?, ?, 0, '')",
                origin,
                descriptor.id())
            > 0;
    key =
        sql.number(
            "SELECT key FROM descriptor WHERE origin = ? AND id = ?", origin, descriptor.id());
    oldBlocks.addAll(
        sql.list("SELECT key FROM declared WHERE descriptor = ?", row -> row.getLong(1), key));
    firstNewBlock = fragments.records.parts.nextKey();
  }

  /** Starts an amendment of the list of what an object carries, and keeps its note. */
  DeclarationList(
      SqlConnection sql,
      FragmentWriter fragments,
      Key descriptor,
      QueryTime now,
      String carrier,
      byte[] note)
      throws IOException {
    this.amends = true;
    this.carried = true;
    this.isNew = false;
    this.sql = sql;
    this.fragments = fragments;
    this.table = fragments.records.declarations;
    this.descriptor = descriptor;
    this.origin = fragments.origin(descriptor.origin());
    this.now = now;
    key =
        sql.number(
            "INSERT INTO descriptor(origin, id, version, carrier, note) VALUES(?1, ?2, 0, ?3, ?4)"
                + " ON CONFLICT DO UPDATE SET note = ?4 RETURNING key",
            origin,
            descriptor.id(),
            carrier,
            note);
    firstNewBlock = fragments.records.parts.nextKey();
  }

  /** Adds a line, as {@link Declaration} describes it. */
  public void add(long idHash, long version, int unit, DeclaredTerms terms) throws IOException {
    long line = -1;
    int versions = 1;
    List<DeclaredLine> lines =
        table.from(
            amends ? 0 : oldBlocks.isEmpty() ? firstNewBlock : oldBlocks.first(), origin, idHash);
    if (amends) {
      touch(idHash, lines);
    }
    for (DeclaredLine stored : lines) {
      // A line that gains many operators is written anew, so that its block stays small.
      boolean outgrows =
          !isListed(stored) && terms.providers.length() > stored.terms.providers.length() + 64;
      if (stored.descriptor == key && stored.version == version && !outgrows) {
        fragments.lines.setTerms(stored, isListed(stored) ? stored.terms.and(terms) : terms);
        line = stored.block * DeclarationBlock.MAX_LINES + stored.place;
      } else if (isListed(stored)) {
        versions++;
      }
    }
    MalformedException.checkLimit(versions, MAX_VERSIONS, "versions of one fragment in one list");
    if (line < 0) {
      line = fragments.lines.add(origin, key, carried, idHash, version, terms);
    }
    Marks own = marks.computeIfAbsent(line / DeclarationBlock.MAX_LINES, any -> new Marks());
    int place = (int) (line % DeclarationBlock.MAX_LINES);
    own.listed.set(place);
    if (!carried && terms.isDue(now)) {
      own.due.computeIfAbsent(unit, any -> new BitSet()).set(place);
    }
  }

  /** Notes that a fragment leaves a list that is being amended. */
  void drop(long idHash) throws IOException {
    touch(idHash, table.of(origin, idHash));
  }

  /** Puts an amendment in force. It reads only the blocks that have a line of a touched id. */
  void finishAmendment() throws IOException {
    fragments.lines.flush();
    table.each(
        oldBlocks,
        line -> {
          if (!touched.contains(line.hash)) {
            marks.computeIfAbsent(line.block, any -> new Marks()).listed.set(line.place);
          }
          return true;
        });
    if (!oldBlocks.isEmpty()) {
      withdrawUnlisted();
      dropUnlisted();
    }
    if (fragments.lines.takeChange()) {
      fragments.changed().unknown(FragmentKind.CONTENT.code);
    }
  }

  /** Puts the list in force, and gives the units with a wanted fragment that is still missing. */
  public Set<Integer> finish(long version, String carrier) throws IOException {
    long before = sql.number("SELECT version FROM descriptor WHERE key = ?", key);
    if (!carried && !isNew && SerialNumbers.isAfter(before, version, 32)) {
      fragments.noteRestart(
          descriptor, "version " + version + " is taken, since the newer one has left the air");
    }
    sql.update(
        "UPDATE descriptor SET version = ?2, carrier = ?3"
            + " WHERE key = ?1 AND (version != ?2 OR carrier != ?3)",
        key,
        version,
        carrier);
    fragments.lines.flush();
    WithdrawnFragments withdrawn = new WithdrawnFragments(fragments);
    if (fragments.records.any(BlockFilter.GONE, origin, held -> held.gone)) {
      eachListed(line -> withdrawn.restore(this, line, carried));
    }
    withdrawUnlisted();
    Set<Integer> lacking = lackingUnits();
    dropUnlisted();
    if (fragments.lines.takeChange()) {
      fragments.changed().unknown(FragmentKind.OTHER.code);
      if (!isNew && !carried) {
        table.each(marks.keySet(), this::replaceIfTakenOver);
      }
    }
    return lacking;
  }

  /** Withdraws the descriptor, with all that it alone declares. No line has been added. */
  void delete() throws IOException {
    withdrawUnlisted();
    dropUnlisted();
    sql.update("DELETE FROM descriptor WHERE key = ?", key);
    fragments.changed().unknown(FragmentKind.OTHER.code);
  }

  /** Whether another descriptor's list has this version of a fragment. */
  boolean isInAnother(long hash, long version) throws IOException {
    return table.of(origin, hash, version).stream().anyMatch(line -> line.descriptor != key);
  }

  /** The lines of a fragment that the new list has. */
  List<DeclaredLine> listed(long hash) throws IOException {
    List<DeclaredLine> lines = table.of(origin, hash);
    lines.removeIf(line -> !isListed(line));
    return lines;
  }

  /** Those, and the lines that other descriptors have for it. */
  List<DeclaredLine> remaining(long hash) throws IOException {
    List<DeclaredLine> lines = table.of(origin, hash);
    lines.removeIf(line -> line.descriptor == key && !isListed(line));
    return lines;
  }

  private void touch(long idHash, List<DeclaredLine> lines) {
    for (DeclaredLine line : lines) {
      if (line.descriptor == key && line.block < firstNewBlock) {
        oldBlocks.add(line.block);
        touched.add(idHash);
      }
    }
  }

  private boolean isListed(DeclaredLine line) {
    Marks own = marks.get(line.block);
    return own != null && own.listed.get(line.place);
  }

  private void eachListed(IoConsumer<DeclaredLine> action) throws IOException {
    table.each(
        marks.keySet(),
        line -> {
          if (isListed(line)) {
            action.accept(line);
          }
          return true;
        });
  }

  private void withdrawUnlisted() throws IOException {
    boolean wasCarried =
        sql.number("SELECT 1 FROM declared WHERE descriptor = ? AND carried", key) == 1;
    WithdrawnFragments withdrawn = new WithdrawnFragments(fragments);
    table.each(
        oldBlocks,
        line -> {
          if (!isListed(line)) {
            withdrawn.withdraw(this, line, wasCarried);
          }
          return true;
        });
  }

  private void dropUnlisted() throws IOException {
    for (long block : oldBlocks) {
      BitSet listed = marks.getOrDefault(block, new Marks()).listed;
      if (!table.each(Collections.singleton(block), line -> listed.get(line.place))) {
        fragments.lines.retain(block, listed::get);
      }
    }
    fragments.lines.flush();
  }

  private Set<Integer> lackingUnits() throws IOException {
    Set<Integer> lacking = new HashSet<>();
    UnmetDeclarations unmet = new UnmetDeclarations(fragments.records, now);
    for (Map.Entry<Long, Marks> block : marks.entrySet()) {
      for (Map.Entry<Integer, BitSet> unit : block.getValue().due.entrySet()) {
        if (!lacking.contains(unit.getKey())
            && !table.each(
                Collections.singleton(block.getKey()),
                line -> !unit.getValue().get(line.place) || !unmet.isLacking(line))) {
          lacking.add(unit.getKey());
        }
      }
    }
    return lacking;
  }

  /** The declaration of a version that is held may be what lets it take over from the others. */
  private boolean replaceIfTakenOver(DeclaredLine line) throws IOException {
    List<HeldVersion> versions = fragments.records.withHash(origin, line.hash, false);
    if (versions.size() > 1 && versions.stream().anyMatch(held -> held.version == line.version)) {
      for (HeldVersion held : versions) {
        if (held.version != line.version && fragments.isTakenOver(held, now)) {
          fragments.replace(held);
        }
      }
    }
    return true;
  }
}
