package org.airguide.oma;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Key;
import org.airguide.oma.model.Checks;
import org.airguide.wire.MalformedException;
import org.airguide.wire.xml.XmlReader;

/** What the worker's steps share while they read objects. */
final class Workbench {

  final OmaSettings settings;
  final Findings findings;
  final XmlReader xml = new XmlReader();
  final Orphans orphans = new Orphans();

  /** Fragments that have become stale, and origins with a new preview, since these were emptied. */
  final Set<Key> stale = new LinkedHashSet<>();

  final Set<String> previewed = new HashSet<>();

  Workbench(OmaSettings settings, Findings findings) {
    this.settings = settings;
    this.findings = findings;
  }

  void noteStale(Key key) {
    if (stale.size() < IdLists.MOST_IN_ONE) {
      stale.add(key);
    }
  }

  static String checkedId(String id) throws MalformedException {
    if (id.length() > Checks.MAX_ID) {
      throw new MalformedException("its id is past the limit of " + Checks.MAX_ID + " characters");
    }
    return id;
  }
}
