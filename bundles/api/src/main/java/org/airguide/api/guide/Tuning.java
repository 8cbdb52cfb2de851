package org.airguide.api.guide;

import java.util.List;
import java.util.Optional;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.delivery.SltService;
import org.airguide.api.model.Access;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.TransportStreamService;
import org.osgi.annotation.versioning.ProviderType;

/** One way to receive something, with its session descriptions looked up. */
@ProviderType
public interface Tuning {
  /** It says whether this is scrambled, and by which key systems. */
  Access access();

  /** The addresses, ports and codecs. */
  List<MediaStream> streams();

  /** Every session description that applies, delivery procedures included. */
  List<SessionDescription> sessionDescriptions();

  /** The languages of its sound, as far as the guide says. */
  List<String> languages();

  /** What to ask the receiver for, where it is sent as files. */
  List<SessionRequest> fileSessions();

  /** Which file of its sessions is meant, or what to ask its server for, if the guide says. */
  Optional<String> location();

  /** Its broadcast stream, service id and signalling, if it comes from an ATSC 3.0 service list. */
  default Optional<SltService> sltService() {
    return Optional.empty();
  }

  /** Its DVB triplet and frequency, if the guide came in a transport stream's tables. */
  default Optional<TransportStreamService> transportStreamService() {
    return access().transportStreamService();
  }
}
