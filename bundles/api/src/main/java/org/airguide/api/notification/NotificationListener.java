package org.airguide.api.notification;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to hear notifications. It first hears the alerts still in force, as
 * repeats. It is called on a thread of its own, one call at a time, so it holds up no one else, and
 * an emergency goes ahead of whatever waits for it.
 */
@ConsumerType
public interface NotificationListener {
  /** Why a message is no longer in force. */
  enum End {
    EXPIRED,
    CANCELLED,
    /**
     * A message with another key, or one that this listener's filter leaves out, took its place.
     */
    REPLACED
  }

  /** What to hear. It is read at registration, and again when the service's properties change. */
  default NotificationFilter filter() {
    return NotificationFilter.FOR_USER;
  }

  /** Takes each revision of a message once. It replaces any earlier one with the same key. */
  void notified(Notification notification);

  /**
   * Tells that more is known of a revision that was given: it has come verified, or its doubts or
   * the reasons to hold it back have changed. It is not to be raised again.
   */
  default void reassessed(Notification notification) {}

  /** Tells that a message is to be taken off the screen. */
  default void ended(Notification notification, End why) {}

  /** Tells that an attachment, or a file of a session that the message names, can be opened. */
  default void fetched(Notification notification, Attachment file) {}

  /** Asks for auxiliary data to be inserted. It comes ahead of its time. */
  default void insert(Insertion insertion) {}
}
