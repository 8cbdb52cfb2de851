package org.airguide.api.http;

import org.airguide.api.Subscription;
import org.airguide.api.delivery.Session;
import org.osgi.annotation.versioning.ProviderType;

/** The service that completes the files of a session over HTTP (3GPP TS 26.346 9.3). */
@ProviderType
public interface FileRepair {
  /**
   * Says that a session has an associated delivery procedure, until the result is closed. Objects
   * that some listener wants, and that the broadcast leaves unfinished, are then repaired. It opens
   * no session. A faulty description is a finding.
   *
   * @param procedure the {@code associatedProcedureDescription}, as XML from the air
   */
  Subscription offer(Session session, byte[] procedure);
}
