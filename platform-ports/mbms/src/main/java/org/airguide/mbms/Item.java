package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Sdp;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/** One version of a metadata fragment that reception needs. */
final class Item {
  /** The kinds, by the root element that tells them. */
  enum Kind {
    USD("bundleDescription"),
    SCHEDULE("scheduleDescription"),
    ADP("associatedProcedureDescription"),
    SDP("");

    private final String root;

    Kind(String root) {
      this.root = root;
    }

    static Optional<Kind> of(byte[] bytes) {
      String found = XmlReader.rootOf(bytes);
      return found.isEmpty()
          ? Optional.of(SDP).filter(sdp -> Sdp.startsLikeSdp(new String(bytes, UTF_8)))
          : Arrays.stream(values()).filter(kind -> kind.root.equals(found)).findFirst();
    }
  }

  final Kind kind;
  final long version;
  final Span validity;
  final byte[] bytes;

  Item(Kind kind, long version, Span validity, byte[] bytes) {
    this.kind = kind;
    this.version = version;
    this.validity = validity;
    this.bytes = bytes;
  }

  XmlElement xml() throws MalformedException {
    return new XmlReader().document(bytes);
  }

  String text() {
    return new String(bytes, UTF_8);
  }

  /** Fails unless it can be used. */
  void check() throws MalformedException {
    if (kind == Kind.SDP) {
      if (Delivery.streamsOf(text()).stream().noneMatch(stream -> stream.flow().isPresent())) {
        throw new MalformedException("it has no media section with an address and a port");
      }
      return;
    }
    Tag root = new Tag(xml());
    for (Tag service : root.all("userServiceDescription")) {
      if (!service.value("serviceId").isPresent()) {
        throw new MalformedException("a service in it has no serviceId");
      }
    }
    if (kind == Kind.SCHEDULE) {
      for (Tag schedule : root.all("serviceSchedule")) {
        new Timetable(schedule).sessions(Optional.empty());
      }
    }
  }
}
