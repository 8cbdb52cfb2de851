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
  /** Emergencies as {@link Notifications#alerts} orders them, then the rest, the latest first. */
  List<Notification> messages();

  /** A message that changes is unread again, and so is one that is no longer held back. */
  boolean isRead(Key message);

  /** Gives false if there is no such message. */
  boolean markRead(Key message);

  /** Marks the revision that the viewer saw. It gives false if another has taken its place. */
  boolean markRead(Key message, long revision);

  /**
   * Takes a message out for good: only a change of it brings it back. An alert that is deleted is
   * no longer repeated to new listeners.
   *
   * @return false if there is no such message
   */
  boolean delete(Key message);

  /** Deletes the revision that the viewer saw. It gives false if another has taken its place. */
  boolean delete(Key message, long revision);
}
