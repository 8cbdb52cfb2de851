package org.airguide.api.model;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** Says when content of one service is sent, and when it may be presented. */
@ProviderType
public interface Schedule extends Fragment, Previewed {
  /** The windows of one piece of content, or of one interactivity's media. */
  @ProviderType
  interface Entry {
    /** The id of the {@link Content} or {@link Interactivity}. */
    String id();

    /** When it may be started, with every repeat spelled out. */
    List<Window> presentations();

    /** When its download may be started, with every repeat spelled out. */
    List<Window> distributions();

    /** When to start it unasked. */
    List<Instant> autoStarts();

    boolean repeatsPlayback();

    /** Whether it is said to have been broadcast before. */
    default boolean isRepeat() {
      return false;
    }

    /** A key of {@link Described#audioLanguages}, if this entry is for one sound track. */
    Optional<String> audioLanguageId();

    /** The accesses that take the place of the service's while this is on. */
    default List<String> accessIds() {
      return Collections.emptyList();
    }

    /** Its Content-Location within an access, or what to ask a server for. */
    default Optional<String> location(String accessId) {
      return Optional.empty();
    }
  }

  String serviceId();

  boolean isDefault();

  boolean isOnDemand();

  List<Entry> contents();

  List<Entry> interactivities();

  /** A key of {@link Described#audioLanguages}, if this schedule is for one sound track. */
  Optional<String> audioLanguageId();

  List<Terms> terms();

  /** For one with no contents, the accesses that it names. Others may name it instead. */
  default List<String> accessIds() {
    return Collections.emptyList();
  }

  /** Overrides {@link Service#isScrambled} for its contents. */
  default Optional<Boolean> isScrambled() {
    return Optional.empty();
  }

  /** Overrides {@link Service#isFree} for its contents. */
  default Optional<Boolean> isFree() {
    return Optional.empty();
  }
}
