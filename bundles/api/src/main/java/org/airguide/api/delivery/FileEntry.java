package org.airguide.api.delivery;

import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a file table says of one object: the attributes of an FDT File element (RFC 6726 3.4.2). */
public final class FileEntry {
  private final BigInteger toi;
  private final Map<String, String> attributes;

  /**
   * Describes an object.
   *
   * @param toi its transport object identifier, of up to 112 bits
   * @param attributes by their FDT names, inherited ones included; empty for an undescribed object
   */
  public FileEntry(BigInteger toi, Map<String, String> attributes) {
    this.toi = toi;
    this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
  }

  public BigInteger toi() {
    return toi;
  }

  public Map<String, String> attributes() {
    return attributes;
  }

  public Optional<String> attribute(String name) {
    return Optional.ofNullable(attributes.get(name));
  }

  /** The Content-Location, as sent. It is not a safe path. */
  public Optional<String> location() {
    return attribute("Content-Location");
  }

  public Optional<String> contentType() {
    return attribute("Content-Type");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileEntry
        && toi.equals(((FileEntry) other).toi)
        && attributes.equals(((FileEntry) other).attributes);
  }

  @Override
  public int hashCode() {
    return 31 * toi.hashCode() + attributes.hashCode();
  }

  @Override
  public String toString() {
    return "TOI " + toi + location().map(location -> " (" + location + ")").orElse("");
  }
}
