package org.airguide.flute.session;

import org.airguide.flute.spool.LruList;
import org.airguide.flute.spool.RefusedException;

/** Something that a session remembers: an object or an FDT Instance. */
public abstract class SessionRecord extends LruList.Link<SessionRecord> {
  /** The heap that it takes beside its content. */
  public abstract int overhead();

  /** Gives up its data, and leaves its session. */
  public abstract void evict(RefusedException why);
}
