package org.airguide.api.format;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The operations within one atomic piece of work. */
@ProviderType
public interface GuideTransaction {
  /**
   * Keeps a fragment, unless this version is held or a newer one is already in force. One that is
   * valid from a later time waits beside the version that it will replace.
   */
  void offer(FragmentRecord record, Fragment decoded) throws IOException;

  /**
   * Does the same for a fragment of a carousel. Its carriage decides whether other bytes under the
   * version held, or a version below one that nothing declares, are taken.
   */
  void offer(FragmentRecord record, Fragment decoded, CarryingObject carrier) throws IOException;

  /** The newest version held or deleted, with its own validity. */
  Optional<FragmentRecord> newest(Key key) throws IOException;

  /** Deletes a fragment unless a newer version is held, and remembers the version for a while. */
  void delete(Key key, long version) throws IOException;

  /** Marks a fragment stale until it reaches this version. */
  void markStale(Key key, long version) throws IOException;

  /** Starts a new list of what a descriptor declares. */
  FragmentDeclarations declare(Key descriptor) throws IOException;

  /**
   * Keeps bytes with a descriptor whose list is in force, for as long as that is.
   *
   * @param bytes empty if it has no {@link DescriptorMetadata}
   * @param boundaries the times at which its meaning changes
   */
  void keepPreamble(Key descriptor, byte[] bytes, Set<Instant> boundaries) throws IOException;

  /** Starts a new list of what an object carries. Its id is a descriptor's. */
  CarriedFragments carry(Key object) throws IOException;

  /** Whether a version of a fragment that has this context is stored, even if it is withdrawn. */
  boolean holds(Key key, int context) throws IOException;

  /**
   * The mark of each object that an origin has a {@link CarriedFragments} of, by carrier and then
   * by id.
   */
  Map<String, Map<String, Long>> marks(String origin) throws IOException;

  /** Keeps an object that cannot be read yet, until the store is closed, and gives a ticket. */
  long defer(byte[] bytes) throws IOException;

  /** Takes back what was deferred. */
  Optional<byte[]> takeDeferred(long ticket) throws IOException;

  /** The operation that a descriptor declared for this version of a fragment. */
  OptionalInt declaredOperation(Key key, long version) throws IOException;

  /** Forgets the descriptors of one carrier but for these ids, and what they alone declared. */
  void retainDescriptors(String origin, String carrier, Set<String> ids) throws IOException;

  /** The descriptors of one carrier, by id. */
  Map<String, DescriptorPresence> presences(String origin, String carrier) throws IOException;

  void keepPresence(Key descriptor, DescriptorPresence presence) throws IOException;

  /**
   * The {@link CarryingObject#object}s that have brought fragments which no descriptor declares.
   */
  Set<Integer> undeclared(String origin) throws IOException;

  /** Removes the undeclared fragments that these objects brought. */
  void dropUndeclared(String origin, Set<Integer> objects) throws IOException;

  /** Records that a transport id stands for a fragment, until a time or for good. */
  void bind(long transportId, Key key, @Nullable Instant until) throws IOException;

  /** The id that a transport id stands for, unless that has expired. */
  Optional<String> bound(String origin, long transportId) throws IOException;

  /** Keeps a picture under the last segment of its location. */
  void keepPicture(String origin, String location, byte[] bytes) throws IOException;

  /** Keeps a picture under its whole URL, since servers give many the same last segment. */
  void keepFetchedPicture(String origin, String url, byte[] bytes) throws IOException;

  /** Whether a picture has been fetched from this URL, or broadcast under its last segment. */
  boolean hasPicture(String origin, String url) throws IOException;

  /** The ids of the newest previews of an origin that are in this format. */
  List<String> previews(String origin, int most) throws IOException;

  /** Whether a fragment is stale, or is declared and wanted in a version that has not arrived. */
  boolean lacks(Key key) throws IOException;

  /**
   * Marks an object as applied, or takes that back. A fingerprint whose low 32 bits are a {@link
   * CarryingObject#object} is also taken back when a fragment of that is replaced or withdrawn.
   */
  void setSeen(long fingerprint, boolean seen) throws IOException;

  /** Takes back each fingerprint whose low 32 bits are this {@link CarryingObject#object}. */
  void forgetSeen(int object) throws IOException;

  /** Takes back every fingerprint. */
  void forgetAllSeen() throws IOException;

  /** The audit, while an engineer has one running. Only then is a format strict. */
  Optional<GuideAudit> audit();

  /**
   * Moves everything of one origin into another, once it is known to belong there. Of two copies of
   * one version, the later to arrive stays.
   */
  void merge(String from, String into) throws IOException;
}
