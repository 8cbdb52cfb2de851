package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.airguide.api.host.Location;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.SharedSettings;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;

/** The service with a store and one listener, at a time and a place that the test sets. */
public final class NotificationRig implements AutoCloseable, NotificationListener {
  static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  final RecordedFindings findings = new RecordedFindings();
  public final Map<String, Object> settings = new HashMap<>();
  public volatile Instant now = NOON;
  public volatile boolean knowsTime = true;
  public volatile Location location = Location.UNKNOWN;
  public volatile Notification last;
  public NotificationService service;
  GuideStore store;

  private final Path folder;
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private volatile long elapsed;
  private CarouselReceiver receiver;

  NotificationRig(Path folder) throws IOException {
    this.folder = folder;
    start();
  }

  /** Gives what the listener hears at the start. */
  public List<String> restart() throws IOException {
    close();
    start();
    return heard();
  }

  @Override
  public void close() throws IOException {
    service.close();
    receiver.close();
    store.close();
  }

  public List<String> pass(long seconds) {
    elapsed += 1000 * seconds;
    now = now.plusSeconds(seconds);
    service.tick();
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

  private void start() throws IOException {
    ReceiverClocks clocks = new ReceiverClocks(() -> elapsed);
    clocks.addHost(() -> Optional.of(now).filter(time -> knowsTime));
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    store = GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings);
    service =
        new NotificationService(
            new NotificationSettings(
                SharedSettings.pick("notification", settings), SettingValues.STRICT),
            receiver,
            clocks,
            findings);
    service.setLocation(() -> location);
    service.setStore(store);
    service.add(this);
  }
}
