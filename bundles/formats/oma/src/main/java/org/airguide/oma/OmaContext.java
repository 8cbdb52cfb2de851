package org.airguide.oma;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.fragment.FragmentValidator;
import org.airguide.oma.sgdd.DeclaredIdLists;
import org.airguide.oma.sgdu.UnidentifiedEntries;

/** What the worker's steps share while they read objects. */
public final class OmaContext {

  public final OmaSettings settings;
  public final Findings findings;
  public final XmlReader xml = new XmlReader();
  public final UnidentifiedEntries unidentified = new UnidentifiedEntries();

  /** Fragments that have become stale, and origins with a new preview, since these were emptied. */
  public final Set<Key> stale = new LinkedHashSet<>();

  public final Set<String> previewed = new HashSet<>();

  OmaContext(OmaSettings settings, Findings findings) {
    this.settings = settings;
    this.findings = findings;
  }

  public void noteStale(Key key) {
    if (stale.size() < DeclaredIdLists.MOST_IN_ONE) {
      stale.add(key);
    }
  }

  public static String checkedId(String id) throws MalformedException {
    if (id.length() > FragmentValidator.MAX_ID) {
      throw new MalformedException(
          "its id is past the limit of " + FragmentValidator.MAX_ID + " characters");
    }
    return id;
  }
}
