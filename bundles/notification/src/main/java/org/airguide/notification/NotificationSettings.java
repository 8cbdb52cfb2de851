package org.airguide.notification;

import static java.util.Collections.singletonMap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.notification}. */
public final class NotificationSettings {
  final List<NotificationChannel> channels = new ArrayList<>();
  final Place place;
  final boolean discovers;
  final Optional<Flow> push;
  final String userId;
  final List<Long> pushTypes = new ArrayList<>();
  final long pollMillis;
  final long patienceMillis;
  final int inboxMessages;
  final int maxMessage;
  final long maxFile;
  final long maxFiles;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public NotificationSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    NotificationChannel none = new NotificationChannel("");
    for (String url : values.list("channels")) {
      channels.add(
          WebAddress.isWeb(url)
              ? none.withPoll(WebAddress.configured(url))
              : none.withSession(SessionRequest.parse(url)));
    }
    place = Place.parse(values.list("areas"));
    discovers = values.flag("discover", true);
    push = Optional.of(values.text("push", "")).filter(text -> !text.isEmpty()).map(Flow::parse);
    if (push.map(Flow::destination)
        .filter(to -> to.isMulticastAddress() || to.isAnyLocalAddress())
        .isPresent()) {
      throw new IllegalArgumentException("push must name one of this device's own addresses");
    }
    for (String url : values.list("subscribe")) {
      values.required("push");
      channels.add(none.withSubscription(WebAddress.configured(url)));
    }
    userId = values.text("userId", "anonymous");
    for (String type : values.list("pushTypes")) {
      pushTypes.add(
          new SettingValues(singletonMap("pushTypes", type)).number("pushTypes", 0, 0, 255));
    }
    if (pushTypes.isEmpty()) {
      Collections.addAll(pushTypes, 1L, 2L, 3L, 64L, 65L, 201L);
    }
    pollMillis = 1000 * values.number("pollSeconds", 300, 1, 86_400);
    patienceMillis = 1000 * values.number("patienceSeconds", 30, 0, 3600);
    inboxMessages = (int) values.number("inboxMessages", 200, 1, 2000);
    maxMessage = (int) values.number("limit.message.bytes", 64 << 10, 1024, 256 << 10);
    maxFile = values.number("limit.file.bytes", 16 << 20, 0, 1L << 32);
    maxFiles = values.number("limit.files.bytes", 32 << 20, 0, 1L << 40);
  }
}
