package org.airguide.api.delivery;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a file table says of one object: the attributes of an FDT File element (RFC 6726 3.4.2). */
public final class FileEntry {
  private final BigInteger toi;

  /** Names and values in turn. One is made for each object, and a map would be most of its cost. */
  private final List<String> pairs;

  /**
   * Describes an object.
   *
   * @param toi its transport object identifier, of up to 112 bits
   * @param attributes by their FDT names, inherited ones included; empty for an undescribed object
   */
  public FileEntry(BigInteger toi, Map<String, String> attributes) {
    this.toi = toi;
    List<String> copy = new ArrayList<>(2 * attributes.size());
    attributes.forEach(
        (name, value) -> {
          copy.add(name);
          copy.add(value);
        });
    this.pairs = copy;
  }

  public BigInteger toi() {
    return toi;
  }

  public Map<String, String> attributes() {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      attributes.put(pairs.get(i), pairs.get(i + 1));
    }
    return Collections.unmodifiableMap(attributes);
  }

  public Optional<String> attribute(String name) {
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.get(i).equals(name)) {
        return Optional.of(pairs.get(i + 1));
      }
    }
    return Optional.empty();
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
        && attributes().equals(((FileEntry) other).attributes());
  }

  @Override
  public int hashCode() {
    return 31 * toi.hashCode() + attributes().hashCode();
  }

  @Override
  public String toString() {
    return "TOI " + toi + location().map(location -> " (" + location + ")").orElse("");
  }
}
