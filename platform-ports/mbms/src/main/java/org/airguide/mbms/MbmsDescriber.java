package org.airguide.mbms;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Describer;
import org.airguide.api.bearer.Outline;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Span;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.port.Outlines;
import org.osgi.service.component.annotations.Component;

/** Shows an announcement's parts, and then its services as the receiver understands them. */
@Component
public final class MbmsDescriber implements Describer {
  @Override
  public Optional<String> kindOf(byte[] document) {
    return AnnouncementFile.isOne(document)
        ? Optional.of("Announcement")
        : Item.Kind.of(document).map(kind -> kind == Item.Kind.SCHEDULE ? "Schedule" : kind.name());
  }

  @Override
  public void describe(byte[] document, Outline out) throws IOException {
    if (Multipart.startsLikeMultipart(document)) {
      Outlines.parts(out, Multipart.read(() -> new ByteArrayInputStream(document)));
    } else {
      Outlines.content(out, document);
    }
    if (AnnouncementFile.isOne(document)) {
      Metadata metadata = new Metadata();
      metadata.take(
          "",
          new AnnouncementFile(document),
          new Rounds((session, toi) -> {}).contest(ObjectAddress.inFolder("", "")),
          Optional.empty(),
          MAX_BYTES,
          (code, where, detail) -> {},
          "");
      for (UserService service : UserService.all(metadata, missing -> {})) {
        describe(service, out);
      }
    }
  }

  private static void describe(UserService service, Outline out) throws IOException {
    Outlines.open(out, "UserService", "id", service.id, "class", service.serviceClass);
    for (Delivery delivery : service.deliveries) {
      for (MediaStream stream : delivery.streams) {
        Map<String, String> about = new LinkedHashMap<>();
        stream.flow().ifPresent(flow -> about.put("flow", flow.toString()));
        stream
            .session()
            .ifPresent(
                session -> session.tsi().ifPresent(tsi -> about.put("tsi", Long.toString(tsi))));
        Delivery.tmgiOf(stream)
            .ifPresent(
                tmgi -> {
                  about.put("tmgi", tmgi.toString());
                  about.put("network", tmgi.network());
                });
        about.put(
            "serviceAreas",
            delivery.areas.stream().map(Object::toString).collect(Collectors.joining(" ")));
        out.open("Stream", about, "");
        out.close();
      }
    }
    for (Timetable timetable : service.timetables) {
      for (Span session : timetable.sessions(Optional.empty())) {
        Outlines.leaf(out, "Session", "time", session);
      }
    }
    out.close();
  }
}
