package org.airguide.store.read;

import java.io.IOException;
import org.airguide.store.VersionStanding;
import org.airguide.store.block.HeldVersion;
import org.jspecify.annotations.Nullable;

/** A version that may be shown. */
final class ShownVersion {
  final HeldVersion held;
  private final OriginState origin;

  /** None for a version in force, until its declarations have been looked up. */
  private @Nullable VersionStanding standing;

  ShownVersion(HeldVersion held, OriginState origin, @Nullable VersionStanding standing) {
    this.held = held;
    this.origin = origin;
    this.standing = standing;
  }

  boolean isInForce() {
    return standing == null || standing.compareTo(VersionStanding.OUTGOING) < 0;
  }

  boolean isFormer() {
    return standing == VersionStanding.FORMER;
  }

  VersionStanding standing() throws IOException {
    if (standing == null) {
      standing =
          !origin.hasDescriptors || !origin.doubtsAll(held)
              ? VersionStanding.CONFIRMED
              : VersionStanding.UNCONFIRMED;
    }
    return standing;
  }
}
