package org.airguide.web;

import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;

/** Turns what the receiver tells into events for the browsers. */
final class News implements GuideListener, NotificationListener {
  private final Library library;
  private final Events events;

  News(Library library, Events events) {
    this.library = library;
    this.events = events;
  }

  @Override
  public void changed(GuideChange change) {
    library.changed();
    events.post(change.affectsServiceList() ? "services" : "programmes");
  }

  @Override
  public void notified(Notification notification) {
    events.post("inbox");
  }

  @Override
  public void reassessed(Notification notification) {
    events.post("inbox");
  }

  @Override
  public void ended(Notification notification, End why) {
    events.post("inbox");
  }

  @Override
  public void fetched(Notification notification, Attachment file) {
    events.post("inbox");
  }
}
