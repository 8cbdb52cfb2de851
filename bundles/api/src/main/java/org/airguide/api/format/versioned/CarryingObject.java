package org.airguide.api.format.versioned;

import org.airguide.api.format.FragmentRecord;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The object that a fragment comes in. It decides between copies where their versions do not. An
 * object is known by a number of the format's choice, in which 0 stands for none that is known.
 */
@ConsumerType
public interface CarryingObject {
  /** For a fragment that comes in no carousel. Only its version counts. */
  CarryingObject NONE =
      new CarryingObject() {
        @Override
        public int object() {
          return 0;
        }

        @Override
        public boolean replaces(int holder, boolean sameVersion) {
          return false;
        }

        @Override
        public void barredBy(int holder) {}

        @Override
        public void displaced(int holder) {}
      };

  /** The number that is stored with the fragment. */
  int object();

  /**
   * Whether the fragment is taken in place of one that the holder brought, which has either other
   * bytes under the same version, or a higher version that no descriptor declares.
   */
  boolean replaces(int holder, boolean sameVersion);

  /** Tells that a fragment is left out for one with the same id and version, but other bytes. */
  default void conflicts(FragmentRecord leftOut) {}

  /**
   * Tells that it is left out for a higher version, for as long as the descriptors stay the same.
   */
  void barredBy(int holder);

  /** Whether {@link #replaces} is asked even of a higher version that a descriptor declares. */
  default boolean contestsDeclarations() {
    return false;
  }

  /** Tells that it has taken the place of one that the holder brought. */
  void displaced(int holder);
}
