package org.airguide.api.format;

import java.io.IOException;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The fragments of an object that is itself the list of them, while it is being read. It counts as
 * a descriptor: what its next issue leaves out is removed, unless another carries it too.
 */
@ProviderType
public interface CarriedFragments {
  /**
   * Adds a fragment. It takes the place of the one in this object's last issue, whatever their
   * versions, since a version of few bits cannot be ordered after a long absence. Of two versions
   * that different objects carry, the newer is in force.
   *
   * @return whether it has displaced other bytes of its version, which another object carries
   */
  boolean put(FragmentRecord record, Fragment decoded) throws IOException;

  /** Adds a fragment for which {@link GuideTransaction#holds} is true, without its bytes. */
  void keep(Key key, int context) throws IOException;

  /**
   * Puts the list in force.
   *
   * @param mark any number by which to know this issue again, through {@link
   *     GuideTransaction#marks}
   * @param carrier names the session that it came in
   */
  void finish(long mark, String carrier) throws IOException;
}
