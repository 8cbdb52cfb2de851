package org.airguide.notification;

import org.airguide.api.bearer.Flow;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Keeps a subscription alive with NotificationRequests (the draft's 8.4.2.1). */
final class Enrolment extends Errand {
  private static final long RENEWAL_MILLIS = 600_000;

  private final Request request;

  Enrolment(Services services, WebAddress address, Flow delivery) {
    super(services, RENEWAL_MILLIS);
    XmlElement root =
        XmlElement.of("", "NotificationRequest")
            .withAttribute("UserID", services.settings.userId)
            .withAttribute("DeliveryAddress", delivery.destination().getHostAddress())
            .withAttribute("Port", delivery.port());
    for (long type : services.settings.pushTypes) {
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
