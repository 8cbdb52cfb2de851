package org.airguide.notification;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.Span;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;

/** A SessionInformation element: where further objects are, and what they are. */
final class Pointer {
  /** What is to become of a session's objects. */
  enum Usage {
    FILES,
    /** It is for a player, and nothing is downloaded. */
    STREAM,
    GUIDE,
    MESSAGES
  }

  final Span validity;
  final Usage usage;
  final Set<BigInteger> tois = new HashSet<>();
  final Optional<String> alternative;
  Optional<Session> session = Optional.empty();

  Pointer(Tag element, OmaMessage.Dialect dialect, Consumer<String> faults) {
    validity =
        new Span(Body.time(element, "validFrom", faults), Body.time(element, "validTo", faults));
    long number = element.number("usageType").orElse(0);
    if (number == dialect.streamUsage) {
      usage = Usage.STREAM;
    } else if (dialect == OmaMessage.Dialect.DRAFT || number < 3 || number > 5) {
      usage = Usage.FILES;
    } else {
      usage = number == 5 ? Usage.MESSAGES : Usage.GUIDE;
    }
    alternative = element.value("AlternativeURI");
    element.within("TransportObjectID").stream()
        .map(toi -> toi.text().trim())
        .filter(toi -> toi.matches("\\d{1,34}"))
        .forEach(toi -> tois.add(new BigInteger(toi)));
    Tag delivery = element.part("DeliverySession");
    try {
      if (element.has("DeliverySession")) {
        InetAddress group = Flow.address(delivery.value("ipAddress").orElse(""));
        // Head-ends announce wrong sources, so one is used only where a join cannot do without it.
        InetAddress source =
            Flow.isSourceSpecific(group)
                ? delivery.value("sourceIP").map(Flow::address).orElse(null)
                : null;
        Flow flow =
            new Flow(source, group, (int) Math.min(delivery.number("port").orElse(-1), 1 << 16));
        long tsi =
            delivery
                .number("transmissionSessionID")
                .orElse(delivery.number("TransportSessionID").orElse(-1));
        session = Optional.of(tsi < 0 ? Session.anyOn(flow) : Session.of(flow, tsi));
      }
    } catch (IllegalArgumentException e) {
      faults.accept(
          "a DeliverySession is left out: " + Text.excerpt(String.valueOf(e.getMessage())));
    }
  }
}
