package org.airguide.notification.message;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.Span;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;

/** A SessionInformation element: where further objects are, and what they are. */
public final class SessionInformation {
  /** What is to become of a session's objects. */
  public enum Usage {
    FILES,
    /** It is for a player, and nothing is downloaded. */
    STREAM,
    GUIDE,
    MESSAGES
  }

  public final Span validity;
  public final Usage usage;
  public final Set<BigInteger> tois = new HashSet<>();
  public final Optional<String> alternative;
  public Optional<Session> session = Optional.empty();

  public SessionInformation(
      LenientElement element, OmaMessageReader.Dialect dialect, Consumer<String> faults) {
    validity =
        new Span(
            MessageBody.time(element, "validFrom", faults),
            MessageBody.time(element, "validTo", faults));
    long number = element.number("usageType").orElse(0);
    if (number == dialect.streamUsage) {
      usage = Usage.STREAM;
    } else if (dialect == OmaMessageReader.Dialect.DRAFT || number < 3 || number > 5) {
      usage = Usage.FILES;
    } else {
      usage = number == 5 ? Usage.MESSAGES : Usage.GUIDE;
    }
    alternative = element.value("AlternativeURI");
    element.within("TransportObjectID").stream()
        .map(toi -> toi.text().trim())
        .filter(toi -> toi.matches("\\d{1,34}"))
        .forEach(toi -> tois.add(new BigInteger(toi)));
    LenientElement delivery = element.part("DeliverySession");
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
          "a DeliverySession is left out: "
              + UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
  }
}
