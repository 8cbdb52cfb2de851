package org.airguide.api.notification;

import java.util.List;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The messages for the viewer that are in force, in their newest versions, whatever their
 * presentation. It outlasts a restart. Any thread may call it.
 */
@ProviderType
public interface Inbox {
  /** The latest first. */
  List<Notification> messages();

  /** A new version of a message is unread again. */
  boolean isRead(Key message);

  /** Gives false if there is no such message. */
  boolean markRead(Key message);

  /**
   * Takes a message out for good: only a newer version brings it back. An alert that is deleted is
   * no longer repeated to new listeners.
   *
   * @return false if there is no such message
   */
  boolean delete(Key message);
}
