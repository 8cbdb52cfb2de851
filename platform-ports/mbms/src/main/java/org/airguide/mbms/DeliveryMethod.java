package org.airguide.mbms;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.MediaStream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.mbms.driver.Tmgi;

/** One delivery method of a user service, with its descriptions looked up. */
final class DeliveryMethod {
  final XmlElement method;
  final MetadataFragment sdp;
  final Optional<MetadataFragment> procedure;
  final List<MediaStream> streams;

  /** Where it is broadcast. With none, that is everywhere. */
  final Set<Integer> areas;

  DeliveryMethod(
      XmlElement method,
      MetadataFragment sdp,
      Optional<MetadataFragment> procedure,
      Set<Integer> serviceAreas)
      throws MalformedException {
    this.method = method;
    this.sdp = sdp;
    this.procedure = procedure;
    this.streams = SdpDescription.streamsOf(sdp.text());
    Set<Integer> own = UserService.areasIn(new LenientElement(method));
    this.areas = own.isEmpty() ? serviceAreas : own;
  }

  /** The TMGI in {@code a=mbms-mode:broadcast TMGI FLAG} or {@code broadcast-mbsfn TMGI}. */
  static Optional<Tmgi> tmgiOf(MediaStream stream) {
    return stream.attribute("mbms-mode").stream()
        .map(mode -> (mode + " -").split("\\s+", -1)[1])
        .mapToLong(number -> XmlValues.unsigned(number).orElse(-1))
        .filter(number -> number >> 48 == 0)
        .mapToObj(Tmgi::new)
        .findFirst();
  }

  /** Whether it is broadcast in one of these areas. A receiver that knows of none tries. */
  boolean reaches(Set<Integer> here) {
    return areas.isEmpty() || here.isEmpty() || !Collections.disjoint(areas, here);
  }

  List<Session> sessions() {
    List<Session> sessions = new ArrayList<>();
    streams.forEach(stream -> stream.session().ifPresent(sessions::add));
    return sessions;
  }
}
