package org.airguide.guide.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.delivery.SltService;
import org.airguide.api.guide.Tuning;
import org.airguide.api.host.Capabilities;
import org.airguide.api.model.Access;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;

/** An access with its session descriptions looked up. */
public final class ResolvedAccess implements Tuning {
  private static final int MAX_FILE_SESSIONS = 64;
  private static final Pattern FOR_MACHINES =
      Pattern.compile("urn:oma:bcast:oma_bsc:(nt|c?sg|tp|rifc):");

  private final Access access;
  private final List<SessionDescription> descriptions = new ArrayList<>();
  private final List<FileEntry> files;
  private final Set<String> languages = new LinkedHashSet<>();
  private Optional<String> location = Optional.empty();

  public ResolvedAccess(FragmentLookup lookup, Access access, List<FileEntry> contentFiles) {
    this.access = access;
    this.files = access.files().isEmpty() ? contentFiles : access.files();
    descriptions.addAll(access.sessionDescriptions());
    descriptions.addAll(
        lookup.resolve(access.key(), access.sessionDescriptionIds(), SessionDescription.class));
    // A user service description names SDPs, and those name nothing, so one step reaches all.
    Set<String> further = new LinkedHashSet<>();
    descriptions.forEach(description -> further.addAll(description.references()));
    further.removeAll(access.sessionDescriptionIds());
    descriptions.addAll(lookup.resolve(access.key(), further, SessionDescription.class));
    languages.addAll(access.audioLanguages());
    if (languages.isEmpty()) {
      streams().stream()
          .filter(stream -> stream.media().equals("audio"))
          .forEach(stream -> languages.addAll(stream.languages()));
    }
  }

  /** Takes these languages, unless its session description gave some. */
  void assumeLanguages(Collection<String> tags) {
    if (languages.isEmpty()) {
      languages.addAll(tags);
    }
  }

  void locate(Optional<String> given) {
    location = given;
  }

  /** Whether its session is on at a time. */
  boolean isOnAt(Optional<Instant> time) {
    List<Span> times =
        descriptions.stream()
            .flatMap(description -> description.times().stream())
            .collect(Collectors.toList());
    return !time.isPresent()
        || times.isEmpty()
        || times.stream().anyMatch(span -> span.includes(time.get()));
  }

  /** In kbit/s, or 0 if the guide does not say. */
  long bandwidth() {
    return access
        .bandwidth()
        .orElseGet(
            () -> streams().stream().mapToLong(stream -> stream.bandwidth().orElse(0)).sum());
  }

  /** The place of its best network among the device's, or -1 if the device has none of them. */
  int networkRank(Capabilities device) {
    if (device.networks().isEmpty()) {
      return access.networks().equals(Collections.singleton(Access.Network.UNICAST)) ? 1 : 0;
    }
    for (int i = 0; i < device.networks().size(); i++) {
      Access.Network network = device.networks().get(i);
      if (access.networks().contains(network)
          || (network != Access.Network.UNICAST
              && access.networks().contains(Access.Network.BROADCAST))) {
        return i;
      }
    }
    return -1;
  }

  boolean suits(Capabilities device) {
    return networkRank(device) >= 0
        && bandwidth() <= device.bandwidth()
        && access.videoHeight().orElse(0) <= device.videoHeight()
        && (access.serviceClasses().isEmpty()
            || shares(device.serviceClasses(), access.serviceClasses()))
        && access.mediaTypes().stream().allMatch(device::plays)
        && playsSome(device, "video")
        && playsSome(device, "audio");
  }

  /** Whether it carries only notifications, a guide, provisioning or rights (OMA SG appendix E). */
  boolean isForMachines() {
    List<String> classes = access.serviceClasses();
    return !classes.isEmpty()
        && classes.stream().allMatch(name -> FOR_MACHINES.matcher(name).lookingAt());
  }

  boolean isLocked(Capabilities device) {
    return access.isScrambled() && !shares(device.keySystems(), access.keySystems());
  }

  @Override
  public Access access() {
    return access;
  }

  @Override
  public Optional<SltService> sltService() {
    return access instanceof SltAccess ? Optional.of(((SltAccess) access).entry) : Optional.empty();
  }

  @Override
  public List<MediaStream> streams() {
    if (access instanceof SltAccess) {
      return ((SltAccess) access).streams();
    }
    return descriptions.stream()
        .flatMap(description -> description.streams().stream())
        .collect(Collectors.toList());
  }

  @Override
  public List<SessionDescription> sessionDescriptions() {
    return Collections.unmodifiableList(descriptions);
  }

  @Override
  public List<String> languages() {
    return new ArrayList<>(languages);
  }

  @Override
  public Optional<String> location() {
    return location;
  }

  @Override
  public List<SessionRequest> fileSessions() {
    List<SessionRequest> requests = new ArrayList<>();
    for (MediaStream stream : streams()) {
      if (requests.size() == MAX_FILE_SESSIONS) {
        break;
      }
      boolean flute =
          files.isEmpty() && stream.protocol().toUpperCase(Locale.ROOT).startsWith("FLUTE");
      stream
          .session()
          .ifPresent(
              session ->
                  requests.add(
                      flute ? SessionRequest.flute(session) : SessionRequest.alc(session, files)));
    }
    return requests;
  }

  // Streams of one medium are alternatives, so one that plays is enough.
  private boolean playsSome(Capabilities device, String media) {
    List<String> codecs =
        streams().stream()
            .filter(stream -> stream.media().equals(media))
            .flatMap(stream -> stream.codecs().stream())
            .collect(Collectors.toList());
    return codecs.isEmpty() || codecs.stream().anyMatch(device::plays);
  }

  private static boolean shares(List<String> supported, List<String> offered) {
    return supported.isEmpty()
        || supported.stream().anyMatch(one -> offered.stream().anyMatch(one::equalsIgnoreCase));
  }
}
