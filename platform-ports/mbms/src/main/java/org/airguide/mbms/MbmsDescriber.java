package org.airguide.mbms;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.inspect.TreeSink;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Span;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.mime.Multipart;
import org.airguide.base.port.DocumentTrees;
import org.osgi.service.component.annotations.Component;

/** Shows an announcement's parts, and then its services as the receiver understands them. */
@Component
public final class MbmsDescriber implements SignallingDescriber {
  @Override
  public Optional<String> kindOf(byte[] document) {
    return AnnouncementFile.isOne(document)
        ? Optional.of("Announcement")
        : MetadataFragment.Kind.of(document)
            .map(kind -> kind == MetadataFragment.Kind.SCHEDULE ? "Schedule" : kind.name());
  }

  @Override
  public void describe(byte[] document, TreeSink out) throws IOException {
    if (Multipart.startsLikeMultipart(document)) {
      DocumentTrees.parts(out, Multipart.read(() -> new ByteArrayInputStream(document)));
    } else {
      DocumentTrees.content(out, document);
    }
    if (AnnouncementFile.isOne(document)) {
      AnnouncementMetadata metadata = new AnnouncementMetadata();
      metadata.take(
          "",
          new AnnouncementFile(document),
          new CarouselRounds((session, toi) -> {}).contest(ObjectAddress.inFolder("", "")),
          Optional.empty(),
          MAX_BYTES,
          (code, where, detail) -> {},
          "");
      for (UserService service : UserService.all(metadata, missing -> {})) {
        describe(service, out);
      }
    }
  }

  private static void describe(UserService service, TreeSink out) throws IOException {
    DocumentTrees.open(out, "UserService", "id", service.id, "class", service.serviceClass);
    for (DeliveryMethod method : service.methods) {
      for (MediaStream stream : method.streams) {
        Map<String, String> about = new LinkedHashMap<>();
        stream.flow().ifPresent(flow -> about.put("flow", flow.toString()));
        stream
            .session()
            .ifPresent(
                session -> session.tsi().ifPresent(tsi -> about.put("tsi", Long.toString(tsi))));
        DeliveryMethod.tmgiOf(stream)
            .ifPresent(
                tmgi -> {
                  about.put("tmgi", tmgi.toString());
                  about.put("network", tmgi.network());
                });
        about.put(
            "serviceAreas",
            method.areas.stream().map(Object::toString).collect(Collectors.joining(" ")));
        out.open("Stream", about, "");
        out.close();
      }
    }
    for (ServiceSchedule schedule : service.schedules) {
      for (Span session : schedule.sessions(Optional.empty())) {
        DocumentTrees.leaf(out, "Session", "time", session);
      }
    }
    out.close();
  }
}
