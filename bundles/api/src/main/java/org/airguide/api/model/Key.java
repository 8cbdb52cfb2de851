package org.airguide.api.model;

import org.jspecify.annotations.Nullable;

/** Names a fragment. An id means something only within the origin that broadcast it. */
public final class Key {
  private final String origin;
  private final String id;

  public Key(String origin, String id) {
    this.origin = origin;
    this.id = id;
  }

  /** The provider or stream, or else the entry point's address or the folder's path. */
  public String origin() {
    return origin;
  }

  /** The id as broadcast. */
  public String id() {
    return id;
  }

  /** The key of another fragment of this origin. */
  public Key sibling(String otherId) {
    return new Key(origin, otherId);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key
        && id.equals(((Key) other).id)
        && origin.equals(((Key) other).origin);
  }

  @Override
  public int hashCode() {
    return 31 * origin.hashCode() + id.hashCode();
  }

  @Override
  public String toString() {
    return id + " of " + origin;
  }
}
