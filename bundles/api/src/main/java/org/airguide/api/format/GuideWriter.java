package org.airguide.api.format;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.model.Span;
import org.osgi.annotation.versioning.ConsumerType;

/** Packs a guide for broadcast. A format registers one as a service, for a head-end. */
@ConsumerType
public interface GuideWriter {
  /** Fragments that travel together: published OMA BCAST XML, or an SDP under its id. */
  @ConsumerType
  interface Group {
    /** The time that its programmes cover. */
    Span span();

    /** The service that all of it is about. */
    Optional<String> serviceId();

    /**
     * Each fragment's bytes, by a name that is the id of an SDP and otherwise only for messages.
     */
    Map<String, byte[]> fragments();
  }

  /** Takes the objects to send. */
  @ConsumerType
  interface Carousel {
    void add(long tsi, long toi, String location, String contentType, byte[] content)
        throws IOException;
  }

  /** The names that {@link #write} takes, such as {@code oma} and {@code oma-draft}. */
  List<String> dialects();

  /**
   * Writes a guide whose sessions all share one flow.
   *
   * @param version of the descriptors, to be raised whenever the guide changes
   * @throws IOException naming a fragment that cannot be sent, and why
   */
  void write(Iterable<Group> groups, String dialect, Flow flow, long version, Carousel out)
      throws IOException;
}
