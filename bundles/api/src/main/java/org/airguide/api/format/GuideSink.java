package org.airguide.api.format;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.format.versioned.VersionedSink;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Takes what a format reads. It is for the receiver's worker alone. An {@link IOException} from it
 * means that the store failed, and has been reported.
 */
@ProviderType
public interface GuideSink {

  /** Starts a batch, which the caller closes. Readers see it after the next commit. */
  GuideBatch batch(String origin);

  /** The lists of an origin that are in force, by name. */
  Map<String, StoredList> lists(String origin) throws IOException;

  /** What a list in force was last {@linkplain GuideBatch#amend amended} with, or no bytes. */
  byte[] note(Key list) throws IOException;

  /** Withdraws the lists of one carrier but for these, and what they alone had. */
  void retain(String origin, String carrier, Set<String> lists) throws IOException;

  void keepPresence(Key list, DescriptorPresence presence) throws IOException;

  /** The newest version held or deleted, with its own validity. */
  Optional<FragmentRecord> newest(Key key) throws IOException;

  /** Whether a version of a fragment that has this context is stored, even if it is withdrawn. */
  boolean holds(Key key, int context) throws IOException;

  /**
   * Keeps bytes that cannot be used yet out of the heap, until the next start, and gives a ticket.
   */
  long defer(byte[] bytes) throws IOException;

  Optional<byte[]> takeDeferred(long ticket) throws IOException;

  /**
   * Moves everything of one origin into another, once it is known to belong there. Of two copies of
   * one version, the later to arrive stays.
   */
  void merge(String from, String into) throws IOException;

  VersionedSink versioned();

  /** The audit, while an engineer has one running. Only then is a format strict. */
  Optional<GuideAudit> audit();

  /** Makes the work so far durable and visible. Long runs of work are also committed unasked. */
  void commit() throws IOException;

  /** The origin for what is overheard at a place that no entry point or descriptor accounts for. */
  String originAt(String place);

  /** The time of day, unless it is unknown. */
  Optional<Instant> now();

  /** Tells how many descriptors are announced but not yet read, over all origins of this format. */
  void awaiting(int descriptors);

  /**
   * Tells that the signalling of this format has been heard at a session that it follows. Until
   * some format has said so, the guide is not complete.
   */
  void answered(EntryPoint entryPoint);

  /**
   * Tells that a guide has been heard that needs no entry point, so none that is tentative is
   * awaited.
   */
  void answered();

  /** Tells that an object of an origin has been heard, even a repeat. */
  OriginRecency heard(String origin) throws IOException;

  /**
   * Tells which origins a place carries now, where that is not up to an entry point. Others that
   * were heard there are out of reach.
   */
  void carries(String place, Set<String> origins) throws IOException;

  /**
   * How many recordings have ended since the start. Each is a place of its own, so that several
   * merge.
   */
  int recordingsEnded();
}
