package org.airguide.web.handler;

import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;

/** Turns what the receiver tells into events for the browsers. */
public final class EventPublisher implements GuideListener, NotificationListener {
  private final GuideQueries queries;
  private final ServerSentEvents events;

  public EventPublisher(GuideQueries queries, ServerSentEvents events) {
    this.queries = queries;
    this.events = events;
  }

  @Override
  public void changed(GuideChange change) {
    queries.changed();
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
