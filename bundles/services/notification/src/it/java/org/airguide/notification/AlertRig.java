package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.base.model.NotificationFields;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.testkit.TestReceiver;

/** Notifications with one listener, at a time and a place that the test sets. */
public final class AlertRig extends TestReceiver implements NotificationListener {
  final RecordedFindings findings;
  public volatile Location location = Location.UNKNOWN;
  public volatile Notification last;
  public NotificationService service;

  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();

  AlertRig(Path folder) throws IOException {
    this(folder, new RecordedFindings());
  }

  private AlertRig(Path folder, RecordedFindings findings) throws IOException {
    super(folder, findings);
    this.findings = findings;
    parts.add(Part.NOTIFICATIONS);
    settings.put("needsEntryPoint", false);
    start();
  }

  @Override
  protected void offerHostServices() {
    offer(HostLocation.class, () -> location);
    offer(NotificationListener.class, this);
  }

  @Override
  public AlertRig start() throws IOException {
    super.start();
    service = (NotificationService) service(Notifications.class);
    return this;
  }

  /** Gives what the listener hears at the start. */
  public List<String> heardAtRestart() throws IOException {
    restart();
    return heard();
  }

  public List<String> pass(long seconds) {
    pass(Duration.ofSeconds(seconds));
    return heard();
  }

  /** Signals an unsigned table, and gives what the listener hears. */
  public List<String> table(String... alerts) {
    return table("1", false, alerts);
  }

  List<String> table(String channel, boolean verified, String... alerts) {
    service.offerSignalled(aeat(alerts).getBytes(UTF_8), channel, "lls", verified);
    return heard();
  }

  List<String> offer(String document) {
    return offer(document.getBytes(UTF_8), false);
  }

  List<String> offer(byte[] document, boolean verified) {
    service.offer(document, Notification.Path.HOST, "host", verified);
    return heard();
  }

  List<String> heard() {
    service.flush();
    List<String> taken = new ArrayList<>();
    events.drainTo(taken);
    return taken;
  }

  public List<String> inForce() {
    return service.alerts().stream().map(alert -> alert.titles().toString()).toList();
  }

  public boolean isRead() {
    return service.inbox().isRead(last.key());
  }

  @Override
  public void notified(Notification message) {
    last = message;
    events.add(
        message.titles()
            + (message.isRepeat() ? " again" : "")
            + (message.heldBack().isEmpty()
                ? ""
                : " " + NotificationFields.words(message.heldBack())));
  }

  @Override
  public void reassessed(Notification message) {
    last = message;
  }

  @Override
  public void ended(Notification message, NotificationListener.End why) {
    events.add(message.titles() + " " + why);
  }

  static String aeat(String... alerts) {
    return "<AEAT>" + String.join("", alerts) + "</AEAT>";
  }

  public static String alert(String id, String title) {
    return alert(id, title, 4, "", "");
  }

  public static String alert(String id, String title, int priority, String times, String header) {
    return ("<AEA aeaId='%s' issuer='WXYZ' audience='public' aeaType='alert' priority='%d'>"
            + "<Header %s><EventDesc lang='en'>%s</EventDesc>%s</Header></AEA>")
        .formatted(id, priority, times, title, header);
  }

  static String update(String id, String reference, String title) {
    return alert(id, title).replace("'alert'", "'update' refAEAId='" + reference + "'");
  }

  static String cancel(String reference) {
    return "<AEA aeaId='end-%s' issuer='KOTH' audience='public' aeaType='cancel' refAEAId='%1$s'/>"
        .formatted(reference);
  }

  static String oma(String id, long version, int eventType, String title) {
    return "<NotificationMessage id='%s' version='%d' notificationType='0' eventType='%d'><Title>%s</Title></NotificationMessage>"
        .formatted(id, version, eventType, title);
  }
}
