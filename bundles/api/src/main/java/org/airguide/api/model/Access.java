package org.airguide.api.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.notification.NotificationChannel;
import org.osgi.annotation.versioning.ProviderType;

/** One way to receive a service, or the content of a schedule. */
@ProviderType
public interface Access extends Fragment, Previewed {
  /** The kind of network. */
  enum Network {
    /** A broadcast network that the guide does not name. */
    BROADCAST,
    DVB_H,
    MBMS,
    BCMCS,
    OTHER_BROADCAST,
    UNICAST
  }

  /** How a guide that this leads to relates to the one that announces it. */
  enum Referral {
    COMPLEMENTARY,
    STAND_ALONE
  }

  List<String> serviceIds();

  List<String> scheduleIds();

  Set<Network> networks();

  /** Such as {@code urn:oma:bcast:oma_bsc:st:1.0}. A draft's OMA class is given in that form. */
  List<String> serviceClasses();

  Optional<Referral> referral();

  /** In kbit/s. */
  OptionalLong bandwidth();

  /** The media types that a terminal must handle, such as {@code video/H264}. */
  List<String> mediaTypes();

  /** The video's height in pixels. */
  OptionalLong videoHeight();

  /** The session descriptions written inside it. */
  List<SessionDescription> sessionDescriptions();

  /** The ids or URIs of the session descriptions that travel apart. */
  List<String> sessionDescriptionIds();

  /** Its files, where they travel without a file table. */
  List<FileEntry> files();

  /** Where to fetch it over the interaction channel. */
  List<String> urls();

  /** The protocol of each unicast delivery, such as {@code HTTP}, {@code RTSP} or {@code FLUTE}. */
  List<String> unicastProtocols();

  boolean isScrambled();

  /** Such as {@code oma-bcast-drm-pki}. Any one of them opens it. */
  List<String> keySystems();

  /** The languages of its sound, if it says. They may be fewer than its SDP has. */
  default List<String> audioLanguages() {
    return Collections.emptyList();
  }

  /**
   * The notifications that come with it, or that it is for. The guide fills in what its session
   * descriptions say: the address of a flow to the wildcard address, and, if it has the service
   * class for notifications, the sessions.
   */
  default Optional<NotificationChannel> notifications() {
    return Optional.empty();
  }

  /** The multiplex and the service in it, if the guide came in a transport stream's tables. */
  default Optional<TransportStreamService> transportStreamService() {
    return Optional.empty();
  }
}
