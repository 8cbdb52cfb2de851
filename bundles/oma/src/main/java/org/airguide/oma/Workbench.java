package org.airguide.oma;

import org.airguide.api.finding.Findings;
import org.airguide.oma.model.Checks;
import org.airguide.wire.MalformedException;
import org.airguide.wire.xml.XmlReader;

/** What the worker's steps share while they read objects. */
final class Workbench {

  final OmaSettings settings;
  final Findings findings;
  final XmlReader xml = new XmlReader();
  final Orphans orphans = new Orphans();

  Workbench(OmaSettings settings, Findings findings) {
    this.settings = settings;
    this.findings = findings;
  }

  static String checkedId(String id) throws MalformedException {
    if (id.length() > Checks.MAX_ID) {
      throw new MalformedException("its id is past the limit of " + Checks.MAX_ID + " characters");
    }
    return id;
  }
}
