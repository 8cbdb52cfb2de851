package org.airguide.api.notification;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.api.guide.Viewer;
import org.osgi.annotation.versioning.ProviderType;

/** The service that receives notifications and keeps them. Any thread may call it. */
@ProviderType
public interface Notifications {
  /**
   * The public emergency alerts in force, each marked as a repeat. The gravest is first, and of
   * equals the latest. Those that are held back follow all others.
   */
  List<Notification> alerts();

  Inbox inbox();

  /**
   * Receives a channel that no guide names, such as a provisioned one, until the result is closed.
   */
  Subscription follow(NotificationChannel channel);

  /**
   * Says whose {@linkplain Viewer#profile profile} auxiliary data is filtered by. It is not stored.
   */
  void setViewer(Viewer viewer);

  /** The bytes of a message's attachment or file, by its URI, once they have been fetched. */
  Optional<InputStream> open(Notification message, String uri) throws IOException;

  /**
   * Takes a notification message, an AEAT or a CAP alert, plain or gzipped, that came by some other
   * way. It does not block. What cannot be read is a finding.
   *
   * @param source where it came from, for a person
   * @param verified whether the caller has made sure of its sender
   */
  void offer(byte[] document, Notification.Path path, String source, boolean verified);

  /**
   * Takes an AEAT from a port's signalling, as {@link #offer} does.
   *
   * @param channel names the RF channel, within which an alert's id is unique; empty if unknown
   */
  void offerSignalled(byte[] table, String channel, String source, boolean verified);

  /**
   * Waits, for a few seconds at most, until listeners have heard what arrived before this call, and
   * it has been recorded.
   */
  void flush();
}
