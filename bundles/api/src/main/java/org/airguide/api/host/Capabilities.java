package org.airguide.api.host;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.api.model.Access;

/** What a device can receive and play. Start from {@link #ANY}. An empty list limits nothing. */
public final class Capabilities {
  public static final Capabilities ANY = new Capabilities();

  // Each is set only on a fresh copy, before that is handed out.
  private List<Access.Network> networks = Collections.emptyList();
  private List<String> mediaTypes = Collections.emptyList();
  private List<String> serviceClasses = Collections.emptyList();
  private List<String> keySystems = Collections.emptyList();
  private List<String> schemes = Collections.emptyList();
  private long bandwidth = Long.MAX_VALUE;
  private long videoHeight = Long.MAX_VALUE;

  private Capabilities() {}

  /** The networks in reach, best first. */
  public Capabilities withNetworks(Access.Network... best) {
    return changed(copy -> copy.networks = listOf(best));
  }

  /** The codecs and file types that it plays, such as {@code video/H264} or {@code audio/*}. */
  public Capabilities withMediaTypes(String... types) {
    return changed(copy -> copy.mediaTypes = listOf(types));
  }

  public Capabilities withServiceClasses(String... classes) {
    return changed(copy -> copy.serviceClasses = listOf(classes));
  }

  /** The key systems that it has. A scrambled access with none of them ranks last. */
  public Capabilities withKeySystems(String... systems) {
    return changed(copy -> copy.keySystems = listOf(systems));
  }

  /**
   * The ways in which it can answer interactivity: {@code sms}, {@code mailto}, {@code tel}, {@code
   * sip} and {@code http}. One that has no way says {@code none}.
   */
  public Capabilities withSchemes(String... ways) {
    return changed(copy -> copy.schemes = listOf(ways));
  }

  /** The kbit/s that reception allows at present. */
  public Capabilities withBandwidth(long most) {
    return changed(copy -> copy.bandwidth = most);
  }

  public Capabilities withVideoHeight(long most) {
    return changed(copy -> copy.videoHeight = most);
  }

  public List<Access.Network> networks() {
    return networks;
  }

  public List<String> mediaTypes() {
    return mediaTypes;
  }

  public List<String> serviceClasses() {
    return serviceClasses;
  }

  public List<String> keySystems() {
    return keySystems;
  }

  public List<String> schemes() {
    return schemes;
  }

  /** Whether it plays a media type, whose parameters do not count. */
  public boolean plays(String type) {
    String bare = type.split(";", -1)[0].trim();
    return mediaTypes.isEmpty()
        || mediaTypes.stream()
            .anyMatch(
                one ->
                    one.equalsIgnoreCase(bare)
                        || one.equalsIgnoreCase(bare.replaceFirst("/.*", "/*")));
  }

  public long bandwidth() {
    return bandwidth;
  }

  public long videoHeight() {
    return videoHeight;
  }

  private static <T> List<T> listOf(T[] values) {
    return Collections.unmodifiableList(Arrays.asList(values.clone()));
  }

  private Capabilities changed(Consumer<Capabilities> change) {
    Capabilities copy = new Capabilities();
    copy.networks = networks;
    copy.mediaTypes = mediaTypes;
    copy.serviceClasses = serviceClasses;
    copy.keySystems = keySystems;
    copy.schemes = schemes;
    copy.bandwidth = bandwidth;
    copy.videoHeight = videoHeight;
    change.accept(copy);
    return copy;
  }
}
