package org.airguide.notification.channel;

import org.airguide.api.bearer.Flow;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.notification.NotificationContext;

/** Keeps a subscription alive with NotificationRequests (the draft's 8.4.2.1). */
final class PushSubscription extends PeriodicRequest {
  private static final long RENEWAL_MILLIS = 600_000;

  private final Request request;

  PushSubscription(NotificationContext context, WebAddress address, Flow delivery) {
    super(context, RENEWAL_MILLIS);
    XmlElement root =
        XmlElement.of("", "NotificationRequest")
            .withAttribute("UserID", context.settings.userId)
            .withAttribute("DeliveryAddress", delivery.destination().getHostAddress())
            .withAttribute("Port", delivery.port());
    for (long type : context.settings.pushTypes) {
      root = root.plus(XmlElement.of("", "NotificationType").withText(Long.toString(type)));
    }
    request = Request.post(address, "application/xml", XmlWriter.document(root));
  }

  @Override
  Request request(int turn) {
    return request;
  }

  @Override
  void take(Response response) {
    // The draft defines no answer, and the status has said that it was taken.
  }
}
