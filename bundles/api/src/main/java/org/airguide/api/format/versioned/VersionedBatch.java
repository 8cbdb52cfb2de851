package org.airguide.api.format.versioned;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.model.Fragment;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The changes that one unit or one descriptor makes, while it is being read. They are applied in
 * order, all or none, by {@link #apply} or {@link #replace}.
 */
@ProviderType
public interface VersionedBatch extends Closeable {
  /**
   * Offers a fragment, which is kept unless this version is held or a newer one is in force. One
   * that is valid from a later time waits beside the version that it will replace.
   *
   * @param carried whether it lasts only as long as the object that carries it, which then decides
   *     where the versions do not
   */
  void offer(FragmentRecord record, Fragment decoded, boolean carried) throws IOException;

  /** Deletes a fragment unless a newer version is held, and remembers the version for a while. */
  void delete(String id, long version) throws IOException;

  /** Marks a fragment stale until it reaches this version. */
  void markStale(String id, long version) throws IOException;

  /** Adds a line of a descriptor, with the caller's number for the unit that has the fragment. */
  void declare(Declaration declaration, int unit) throws IOException;

  /** Keeps a note of the format's own under a number, until a time or for good. */
  void putNote(long number, String note, @Nullable Instant until) throws IOException;

  /** Does as {@link GuideBatch#addPicture} says. */
  void addPicture(String location, byte[] bytes) throws IOException;

  /** Adds a picture under its whole URL, since servers give many the same last segment. */
  void addFetchedPicture(String url, byte[] bytes) throws IOException;

  /** Applies a batch that declares nothing. */
  void apply(CarryingObject carrier) throws IOException;

  /**
   * Applies it as a descriptor's new list, and withdraws what no descriptor declares any longer.
   *
   * @param metadata what {@link GuideFormat#decodePreamble} reads, or nothing
   * @param boundaries the times at which the meaning of that changes
   * @return the units with a wanted fragment that is still missing
   */
  Set<Integer> replace(
      String descriptor, String carrier, long version, byte[] metadata, Set<Instant> boundaries)
      throws IOException;
}
