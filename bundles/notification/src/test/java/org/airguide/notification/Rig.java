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
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.SharedSettings;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.Clocks;
import org.airguide.receiver.Settings;
import org.airguide.store.Store;
import org.airguide.wire.model.NotificationFields;
import org.airguide.wire.settings.SettingValues;

/** The service with a store and one listener, at a time and a place that the test sets. */
final class Rig implements AutoCloseable, NotificationListener {
  static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  final RecordedFindings findings = new RecordedFindings();
  final Map<String, Object> settings = new HashMap<>();
  volatile Instant now = NOON;
  volatile boolean knowsTime = true;
  volatile Location location = Location.UNKNOWN;
  volatile Notification last;
  NotificationCentre centre;
  Store store;

  private final Path folder;
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private volatile long elapsed;
  private CarouselReceiver receiver;

  Rig(Path folder) throws IOException {
    this.folder = folder;
    start();
  }

  /** Gives what the listener hears at the start. */
  List<String> restart() throws IOException {
    close();
    start();
    return heard();
  }

  @Override
  public void close() throws IOException {
    centre.close();
    receiver.close();
    store.close();
  }

  List<String> pass(long seconds) {
    elapsed += 1000 * seconds;
    now = now.plusSeconds(seconds);
    centre.tick();
    return heard();
  }

  /** Signals an unsigned table, and gives what the listener hears. */
  List<String> table(String... alerts) {
    return table("1", false, alerts);
  }

  List<String> table(String channel, boolean verified, String... alerts) {
    centre.offerSignalled(aeat(alerts).getBytes(UTF_8), channel, "lls", verified);
    return heard();
  }

  List<String> offer(String document) {
    return offer(document.getBytes(UTF_8), false);
  }

  List<String> offer(byte[] document, boolean verified) {
    centre.offer(document, Notification.Path.HOST, "host", verified);
    return heard();
  }

  List<String> heard() {
    centre.flush();
    List<String> taken = new ArrayList<>();
    events.drainTo(taken);
    return taken;
  }

  List<String> inForce() {
    return centre.alerts().stream().map(alert -> alert.titles().toString()).toList();
  }

  boolean isRead() {
    return centre.inbox().isRead(last.key());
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

  static String alert(String id, String title) {
    return alert(id, title, 4, "", "");
  }

  static String alert(String id, String title, int priority, String times, String header) {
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
    Clocks clocks = new Clocks(() -> elapsed);
    clocks.addHost(() -> Optional.of(now).filter(time -> knowsTime));
    receiver = new CarouselReceiver(Settings.DEFAULT, clocks, findings);
    store = Store.open(folder, Store.DEFAULT_LIMIT, findings);
    centre =
        new NotificationCentre(
            new NotificationSettings(
                SharedSettings.pick("notification", settings), SettingValues.STRICT),
            receiver,
            clocks,
            findings);
    centre.setLocation(() -> location);
    centre.setStore(store);
    centre.add(this);
  }
}
