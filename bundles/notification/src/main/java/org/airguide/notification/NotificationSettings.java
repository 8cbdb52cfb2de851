package org.airguide.notification;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.wire.settings.DeclaredSettings;
import org.airguide.wire.settings.SettingValues;

/** The settings of the PID {@code org.airguide.notification}. */
public final class NotificationSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(NotificationSettings.class, "org.airguide.notification");

  final List<NotificationChannel> channels = new ArrayList<>();
  final Place place;
  final boolean discovers;
  final Optional<Flow> push;
  final String userId;
  final List<Long> pushTypes;
  final long pollMillis;
  final long patienceMillis;
  final int inboxMessages;
  final int maxMessage;
  final long maxFile;
  final long maxFiles;

  /** Reads settings. A wrong one is a finding, and keeps its default. */
  public NotificationSettings(Map<String, ?> settings, Findings findings) {
    SettingValues values = DECLARED.read(settings, findings);
    NotificationChannel none = new NotificationChannel("");
    for (String url : values.list("channels")) {
      channels.add(
          WebAddress.isWeb(url)
              ? none.withPoll(WebAddress.configured(url))
              : none.withSession(SessionRequest.parse(url)));
    }
    // With one area missing, the rest could hold back an alert for it.
    values.parseEach("areas", area -> Place.parse(Collections.singleton(area)));
    place = values.isWrong("areas") ? Place.UNKNOWN : Place.parse(values.list("areas"));
    discovers = values.flag("discover");
    push = values.parse("push", NotificationSettings::ownAddress);
    if (push.isPresent()) {
      values
          .list("subscribe")
          .forEach(url -> channels.add(none.withSubscription(WebAddress.configured(url))));
    } else if (values.isSet("subscribe") && !values.isWrong("push")) {
      values.reject("subscribe", "subscribe needs push, which must be set");
    }
    userId = values.text("userId");
    pushTypes = values.parseEach("pushTypes", Long::valueOf);
    pollMillis = 1000 * values.number("pollSeconds");
    patienceMillis = 1000 * values.number("patienceSeconds");
    inboxMessages = values.integer("inboxMessages");
    maxMessage = values.integer("limit.message.bytes");
    maxFile = values.number("limit.file.bytes");
    maxFiles = values.number("limit.files.bytes");
  }

  private static Flow ownAddress(String url) {
    Flow flow = Flow.parse(url);
    if (flow.destination().isMulticastAddress() || flow.destination().isAnyLocalAddress()) {
      throw new IllegalArgumentException("it must name one of this device's own addresses");
    }
    return flow;
  }
}
