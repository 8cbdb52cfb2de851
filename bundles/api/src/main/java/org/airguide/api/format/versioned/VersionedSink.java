package org.airguide.api.format.versioned;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.LongPredicate;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** The part of a {@link GuideSink} for fragments that are kept by their own versions. */
@ProviderType
public interface VersionedSink {
  VersionedBatch batch(String origin);

  /** Whether a fragment is stale, or is declared and wanted in a version that has not arrived. */
  boolean lacks(Key key) throws IOException;

  /** The operation that a descriptor declared for this version of a fragment. */
  OptionalInt declaredOperation(Key key, long version) throws IOException;

  /** What was given to {@link VersionedBatch#putNote}, unless that has expired. */
  Optional<String> note(String origin, long number) throws IOException;

  /**
   * The {@link CarryingObject#object}s that have brought fragments which no descriptor declares.
   */
  Set<Integer> undeclared(String origin) throws IOException;

  /** Removes the undeclared fragments that these objects brought. */
  void dropUndeclared(String origin, Set<Integer> objects) throws IOException;

  /** The ids of the newest previews of an origin that are in this format. */
  List<String> previews(String origin, int most) throws IOException;

  /** Whether a picture has been fetched from this URL, or broadcast under its last segment. */
  boolean hasPicture(String origin, String url) throws IOException;

  /**
   * The fingerprints of the objects that have been applied. It is a set in memory that follows the
   * store, so the packet thread may read it.
   */
  Set<Long> applied();

  /**
   * Adds to those. A fingerprint whose low 32 bits are a {@link CarryingObject#object} is taken
   * back when a fragment of that is replaced or withdrawn.
   */
  void markApplied(long... fingerprints) throws IOException;

  /** Takes back the fingerprints that a test picks. */
  void forgetApplied(LongPredicate test) throws IOException;
}
