package org.airguide.api.format;

import java.util.Optional;

/** What a service itself says is on and comes next, whatever the times in its schedule. */
public final class PresentFollowing {
  private final Optional<String> present;
  private final Optional<String> following;

  /** Takes the ids of contents that have times of their own. */
  public PresentFollowing(Optional<String> present, Optional<String> following) {
    this.present = present;
    this.following = following;
  }

  /** Empty if nothing is running. */
  public Optional<String> present() {
    return present;
  }

  /** Empty if it does not say. */
  public Optional<String> following() {
    return following;
  }
}
