package org.airguide.api.format;

import org.airguide.api.model.Key;
import org.airguide.api.model.Span;

/** A fragment as it is kept: its bytes, and what is needed to read them again. */
public final class FragmentRecord {
  private final Key key;
  private final long version;
  private final Span validity;
  private final boolean stale;
  private final int context;
  private final byte[] bytes;

  /**
   * Describes a fragment.
   *
   * @param version 32 bits that wrap; a format with fewer puts them at the top
   * @param context the format's own note, such as the dialect; it is stored, so its meaning is
   *     fixed
   * @param bytes not copied, and not to be changed
   */
  public FragmentRecord(
      Key key, long version, Span validity, boolean stale, int context, byte[] bytes) {
    this.key = key;
    this.version = version;
    this.validity = validity;
    this.stale = stale;
    this.context = context;
    this.bytes = bytes;
  }

  public Key key() {
    return key;
  }

  public long version() {
    return version;
  }

  /** On the way in, its own. On the way out, with open ends filled from its declaration. */
  public Span validity() {
    return validity;
  }

  public boolean isStale() {
    return stale;
  }

  public int context() {
    return context;
  }

  /** Empty for a fragment that was deleted, of which only the version is remembered. */
  public byte[] bytes() {
    return bytes;
  }
}
