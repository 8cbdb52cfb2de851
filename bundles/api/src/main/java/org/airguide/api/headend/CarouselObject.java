package org.airguide.api.headend;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.Span;
import org.jspecify.annotations.Nullable;

/** An object to send. It is immutable. */
public final class CarouselObject {
  private final Session session;
  private final long toi;
  private final String location;
  private final String contentType;
  private final byte[] content;

  // Each is set only on a fresh copy, before that is handed out.
  private final Map<String, String> attributes = new LinkedHashMap<>();
  private @Nullable Span span;
  private boolean gzipped = true;

  /** The content is not copied. */
  public CarouselObject(
      Session session, long toi, String location, String contentType, byte[] content) {
    this.session = session;
    this.toi = toi;
    this.location = location;
    this.contentType = contentType;
    this.content = content;
  }

  /** Adds an attribute to its File element, by its name or as {@code {namespace}name}. */
  public CarouselObject with(String attribute, String value) {
    CarouselObject copy = copy();
    copy.attributes.put(attribute, value);
    return copy;
  }

  /**
   * Says what time it is about. A session with an object about the next hours, or about {@link
   * Span#ALWAYS}, is repeated most often. One whose objects name no time goes once a round.
   */
  public CarouselObject about(Span time) {
    CarouselObject copy = copy();
    copy.span = time;
    return copy;
  }

  /** Sends it as it is. Otherwise it gets the Content-Encoding gzip. */
  public CarouselObject uncompressed() {
    CarouselObject copy = copy();
    copy.gzipped = false;
    return copy;
  }

  public Session session() {
    return session;
  }

  public long toi() {
    return toi;
  }

  public String location() {
    return location;
  }

  public String contentType() {
    return contentType;
  }

  public byte[] content() {
    return content;
  }

  public Map<String, String> attributes() {
    return Collections.unmodifiableMap(attributes);
  }

  public Optional<Span> span() {
    return Optional.ofNullable(span);
  }

  public boolean isGzipped() {
    return gzipped;
  }

  private CarouselObject copy() {
    CarouselObject copy = new CarouselObject(session, toi, location, contentType, content);
    copy.attributes.putAll(attributes);
    copy.span = span;
    copy.gzipped = gzipped;
    return copy;
  }
}
