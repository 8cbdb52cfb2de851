package org.airguide.mbms;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/** One version of a metadata fragment that reception needs. */
final class MetadataFragment {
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

  MetadataFragment(Kind kind, long version, Span validity, byte[] bytes) {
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
      if (SdpDescription.streamsOf(text()).stream()
          .noneMatch(stream -> stream.flow().isPresent())) {
        throw new MalformedException("it has no media section with an address and a port");
      }
      return;
    }
    LenientElement root = new LenientElement(xml());
    for (LenientElement service : root.all("userServiceDescription")) {
      if (!service.value("serviceId").isPresent()) {
        throw new MalformedException("a service in it has no serviceId");
      }
    }
    if (kind == Kind.SCHEDULE) {
      for (LenientElement schedule : root.all("serviceSchedule")) {
        new ServiceSchedule(schedule).sessions(Optional.empty());
      }
    }
  }
}
