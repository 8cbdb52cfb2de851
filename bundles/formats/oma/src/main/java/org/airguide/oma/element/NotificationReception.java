package org.airguide.oma.element;

import static java.util.Collections.singletonList;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.airguide.api.bearer.Flow;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.xml.XmlValues;

/** Reads NotificationReception, of a descriptor, an operator or an access, in either dialect. */
public final class NotificationReception {
  private static final int MAX_URLS = 8;

  private NotificationReception() {}

  /**
   * Adds what an element names to a channel.
   *
   * @param faults hears of each part that is left out
   * @param place completes a flow, which has the wildcard address if only its port is given
   */
  public static NotificationChannel read(
      DialectElement reception,
      NotificationChannel start,
      Function<String, WebAddress> addresses,
      Consumer<String> faults,
      Function<Flow, Optional<Flow>> place) {
    NotificationChannel channel = start;
    DialectElement broadcast = reception.first("IPBroadcastDelivery").orElse(reception);
    try {
      Optional<String> port = broadcast.value("port");
      if (port.isPresent()) {
        long number = XmlValues.unsigned(port.get()).orElse(0);
        if (number < 1 || number > 0xFFFF) {
          throw new IllegalArgumentException("'" + port.get() + "' is no port");
        }
        String address =
            broadcast.value("address").filter(text -> !text.isEmpty()).orElse("0.0.0.0");
        channel =
            place
                .apply(new Flow(null, Flow.address(address), (int) number))
                .map(channel::withFlow)
                .orElse(channel);
      }
    } catch (IllegalArgumentException e) {
      faults.accept(String.valueOf(e.getMessage()));
    }
    List<String> polls = new ArrayList<>(reception.values("PollURL"));
    reception.attribute("PollURL").ifPresent(polls::add);
    for (WebAddress address : addresses(polls, addresses, faults)) {
      channel = channel.withPoll(address);
    }
    for (WebAddress address :
        addresses(singletonList(reception.value("RequestURL").orElse("")), addresses, faults)) {
      channel = channel.withSubscription(address);
    }
    Optional<Duration> period =
        reception
            .value("PollPeriod")
            .flatMap(XmlValues::decimal)
            .map(
                seconds -> Duration.ofMillis((long) (1000 * Math.min(seconds.doubleValue(), 1e6))));
    return period.map(channel::withPeriod).orElse(channel);
  }

  public static List<WebAddress> addresses(
      List<String> urls, Function<String, WebAddress> addresses, Consumer<String> faults) {
    List<WebAddress> found = new ArrayList<>();
    for (String url : urls) {
      try {
        if (!url.isEmpty() && found.size() < MAX_URLS) {
          found.add(addresses.apply(url));
        }
      } catch (IllegalArgumentException e) {
        faults.accept(String.valueOf(e.getMessage()));
      }
    }
    return found;
  }
}
