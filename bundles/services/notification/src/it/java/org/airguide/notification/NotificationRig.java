package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.interactivity.InteractiveMedia;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.Notifications;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.interactivity.InteractivityService;
import org.airguide.testkit.TestReceiver;

/** A receiver with notifications and interactivity, with ways to send it a guide and messages. */
public final class NotificationRig extends TestReceiver {
  public static final Flow ENTRY = Flow.parse("udp://233.252.0.1:4090");
  public static final Flow CHANNEL = Flow.parse("udp://233.252.0.9:4100");
  public static final String ORIGIN = ENTRY.toString();

  public final RecordedFindings findings;
  public NotificationService service;
  public InteractivityService interactivity;

  private int nextToi = 1000;
  private int descriptorVersion;

  public NotificationRig(Path folder) {
    this(folder, new RecordedFindings());
  }

  private NotificationRig(Path folder, RecordedFindings findings) {
    super(folder, findings);
    this.findings = findings;
    parts.addAll(List.of(Part.INTERACTION, Part.NOTIFICATIONS, Part.INTERACTIVITY));
    settings.put("entryPoints", ORIGIN);
  }

  @Override
  public NotificationRig start() throws IOException {
    super.start();
    service = (NotificationService) service(Notifications.class);
    interactivity = (InteractivityService) service(InteractiveMedia.class);
    pass(0);
    return this;
  }

  /**
   * Lets time pass. The guide's listeners are told on a thread of their own, so here they are told
   * first.
   */
  public void pass(long seconds) {
    service.guideChanged();
    interactivity.guideChanged();
    pass(Duration.ofSeconds(seconds));
  }

  public void round(CarouselBroadcast broadcast) throws Exception {
    broadcast.send(air(datagram -> true), 1, round -> {});
    pass(0);
  }

  public NotificationRig with(String setting, Object value) {
    settings.put(setting, value);
    return this;
  }

  public RecordingListener listen(NotificationFilter filter) {
    RecordingListener heard = new RecordingListener(service, filter);
    service.add(heard);
    return heard;
  }

  public void inject(Flow flow, byte[] datagram) {
    inject(flow, ByteBuffer.wrap(datagram));
  }

  public void inject(Flow flow, String datagram) {
    inject(flow, datagram.getBytes(UTF_8));
  }

  public void sendFile(Flow flow, long tsi, long toi, String name, String type, byte[] content)
      throws Exception {
    FluteSender sender = session(tsi).build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of(name, content).withType(type));
    send(flow, sender);
  }

  public void sendFile(Flow flow, long tsi, String name, String type, String content)
      throws Exception {
    sendFile(flow, tsi, nextToi++, name, type, content.getBytes(UTF_8));
  }

  public void fragments(String... fragments) throws Exception {
    for (String fragment : fragments) {
      sendFile(
          ENTRY,
          1,
          "fragment-" + nextToi,
          "text/xml",
          fragment.replaceFirst(" ", " xmlns='urn:oma:xml:bcast:sg:fragments:1.0' "));
    }
    pass(0);
  }

  /** Sends the next version of the one descriptor. */
  public void descriptor(String content) throws Exception {
    sendFile(
        ENTRY,
        1,
        "sgdd",
        "application/vnd.oma.bcast.sgdd+xml",
        "<ServiceGuideDeliveryDescriptor xmlns='urn:oma:xml:bcast:sg:sgdd:1.0' id='d' version='%d'>%s</ServiceGuideDeliveryDescriptor>"
            .formatted(++descriptorVersion, content));
    pass(0);
  }

  public String file(Notification message, String uri) throws IOException {
    Optional<InputStream> in = service.open(message, uri);
    return in.isPresent() ? new String(in.get().readAllBytes(), UTF_8) : "-";
  }

  public static Key key(String id) {
    return new Key(ORIGIN, id);
  }

  /** So many seconds after noon, as NTP seconds. Noon is 1903867200 in Unix time. */
  public static long ntp(long seconds) {
    return 1_903_867_200L + 2_208_988_800L + seconds;
  }

  /** A message for the user in the later dialect, whose title is its id and version. */
  public static String message(
      String id, long version, int eventType, String attributes, String content) {
    return "<NotificationMessage id='%s' version='%d' notificationType='0' eventType='%d' %s><Title>%s.%d</Title>%s</NotificationMessage>"
        .formatted(id, version, eventType, attributes, id, version, content);
  }

  public static String alert(String id, long version) {
    return message(id, version, 1, "", "");
  }

  public static String notice(String id, long version) {
    return message(id, version, 201, "", "");
  }

  public static String service(String id, long version, String name) {
    return "<Service id='%s' version='%d' globalServiceID='urn:%s'><Name>%s</Name></Service>"
        .formatted(id, version, id, name);
  }

  /** An access with one FLUTE session, TSI 7. */
  public static String fileAccess(String id, Flow flow, String more) {
    return """
        <Access id='%s' version='1'><AccessType><BroadcastServiceDelivery><SessionDescription><SDP>v=0
        o=- 1 1 IN IP4 192.0.2.1
        s=-
        t=0 0
        a=flute-tsi:7
        m=application %d FLUTE/UDP 0
        c=IN IP4 %s/1
        </SDP></SessionDescription></BroadcastServiceDelivery></AccessType>%s</Access>"""
        .formatted(id, flow.port(), flow.destination().getHostAddress(), more);
  }
}
