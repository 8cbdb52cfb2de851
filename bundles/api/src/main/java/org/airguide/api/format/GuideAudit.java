package org.airguide.api.format;

import java.util.Map;
import java.util.Set;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to be shown what the formats read, before the guide's rules hide the
 * faults in it. It is called on the receiver's worker, also for work that is then undone.
 */
@ConsumerType
public interface GuideAudit {
  /** Shows the version of each id that a descriptor now declares, in place of its last list. */
  void declared(Key descriptor, String carrier, Map<String, Long> versions);

  /** Tells that a carrier's descriptors are no longer in force, but for these ids. */
  void retained(String origin, String carrier, Set<String> descriptorIds);

  /** Shows a fragment each time that it is read. */
  void carried(Fragment fragment);

  /** Tells that the broadcast has deleted a fragment. */
  void deleted(Key fragment);

  /** Tells that all of one origin belongs to another. */
  void merged(String from, String into);

  /**
   * Tells where a fragment is declared or carried.
   *
   * @param transportId the number that stands for its id there, or 0 if there is none
   */
  void placed(Key fragment, long transportId, String where);

  /** Tells of a session, with the source that signalling gives for it. */
  void announced(Session session, String where);

  /** Tells of a breach of the format's standard that costs this receiver nothing. */
  void breach(FindingCode code, String where, String id, String detail);
}
