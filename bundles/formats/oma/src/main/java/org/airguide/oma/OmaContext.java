package org.airguide.oma;

import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.versioned.VersionedSink;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.fragment.FragmentValidator;
import org.airguide.oma.sgdu.UnidentifiedEntries;

/** What the worker's steps use while they read objects. */
public final class OmaContext {

  public final OmaSettings settings;
  public final Findings findings;
  public final GuideSink sink;
  public final VersionedSink versioned;
  public final XmlReader xml = new XmlReader();
  public final UnidentifiedEntries unidentified = new UnidentifiedEntries();

  OmaContext(OmaSettings settings, GuideSink sink, Findings findings) {
    this.sink = sink;
    this.versioned = sink.versioned();
    this.settings = settings;
    this.findings = findings;
  }

  public static String checkedId(String id) throws MalformedException {
    if (id.length() > FragmentValidator.MAX_ID) {
      throw new MalformedException(
          "its id is past the limit of " + FragmentValidator.MAX_ID + " characters");
    }
    return id;
  }
}
