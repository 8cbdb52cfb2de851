package org.airguide.notification;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.notification.area.ReceiverPlace;

/** The settings of the PID {@code org.airguide.notification}. */
public final class NotificationSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(NotificationSettings.class, "org.airguide.notification");

  public final List<NotificationChannel> channels = new ArrayList<>();
  final ReceiverPlace place;
  public final boolean discovers;
  public final Optional<Flow> push;
  public final String userId;
  public final List<Long> pushTypes;
  public final long pollMillis;
  public final long timeoutMillis;
  final int inboxMessages;
  public final int maxMessage;
  public final long maxFile;
  public final long maxFiles;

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
    place =
        values.isWrong("areas") ? ReceiverPlace.UNKNOWN : ReceiverPlace.parse(values.list("areas"));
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
    timeoutMillis = 1000 * values.number("patienceSeconds");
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
