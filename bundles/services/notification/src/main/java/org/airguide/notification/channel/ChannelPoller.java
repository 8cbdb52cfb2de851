package org.airguide.notification.channel;

import static java.util.Collections.emptyMap;
import static java.util.Collections.emptySet;
import static java.util.Collections.singletonMap;

import java.io.IOException;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.message.MessageArrival;

/**
 * Polls one channel (the draft's 8.4.3). It keeps to one URL, picked at random, until that fails.
 */
final class ChannelPoller extends PeriodicRequest {
  private static final long SHORTEST_MILLIS = 5000;
  private static final int MAX_ANSWER = 1 << 20;

  private final NotificationChannel channel;
  private final NotificationChannels.Taker taker;
  private final int first = ThreadLocalRandom.current().nextInt(1 << 16);
  private volatile Map<String, String> conditions = emptyMap();
  private int lastTurn;

  ChannelPoller(
      NotificationContext notificationContext,
      NotificationChannel channel,
      NotificationChannels.Taker taker) {
    super(
        notificationContext,
        channel
            .period()
            .map(given -> Math.max(SHORTEST_MILLIS, given.toMillis()))
            .orElse(notificationContext.settings.pollMillis));
    this.channel = channel;
    this.taker = taker;
  }

  @Override
  Request request(int turn) {
    if (turn != lastTurn) {
      conditions = emptyMap();
      lastTurn = turn;
    }
    Request request =
        Request.get(channel.polls().get(Math.floorMod(first + turn, channel.polls().size())))
            .withHeader("Cache-Control", "max-age=0")
            .withLimit(MAX_ANSWER);
    for (Map.Entry<String, String> condition : conditions.entrySet()) {
      request = request.withHeader(condition.getKey(), condition.getValue());
    }
    return request;
  }

  @Override
  void take(Response response) throws IOException {
    if (response.status() == 304) {
      return;
    }
    WebAddress address = response.address();
    MessageArrival arrival = new MessageArrival(Notification.Path.POLL, address.toString());
    arrival.origin = channel.origin();
    arrival.services = channel.service().map(Collections::singleton).orElse(emptySet());
    arrival.server = Optional.of(address);
    // A redirect keeps trust on the same host, so every URL of the channel must be secure too.
    arrival.verified =
        isSecure(address) && channel.polls().stream().allMatch(ChannelPoller::isSecure);
    String type = response.header("Content-Type").orElse("");
    if (type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      for (MimePart part : Multipart.read(type, response::body).parts()) {
        taker.take(part.open(), arrival, true);
      }
    } else if (response.body().read() >= 0) {
      taker.take(response.body(), arrival, true);
    }
    // A date has whole seconds, and so could hide a message that came in the same one.
    conditions =
        response
            .header("ETag")
            .filter(tag -> tag.matches("[ -~]{1,256}"))
            .map(tag -> singletonMap("If-None-Match", tag))
            .orElse(emptyMap());
  }

  private static boolean isSecure(WebAddress address) {
    return address.isTrusted() && address.uri().getScheme().equalsIgnoreCase("https");
  }
}
