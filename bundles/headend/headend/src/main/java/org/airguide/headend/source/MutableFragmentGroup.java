package org.airguide.headend.source;

import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;

/** Fragments that travel together. */
public final class MutableFragmentGroup implements FragmentGroup {
  private final Optional<String> serviceId;
  private final Map<String, byte[]> fragments = new LinkedHashMap<>();
  private final Map<String, String> ids = new HashMap<>();
  private Span span;

  public MutableFragmentGroup(Span span, Optional<String> serviceId) {
    this.span = span;
    this.serviceId = serviceId;
  }

  /** Adds a fragment under its id. */
  public MutableFragmentGroup add(String name, byte[] fragment) {
    fragments.put(name, fragment);
    return this;
  }

  /** Adds a fragment under another name, such as its file's. */
  void add(String name, String id, byte[] fragment) {
    add(name, fragment);
    if (!name.equals(id)) {
      ids.put(name, id);
    }
  }

  public void add(XmlElement fragment) {
    add(fragment.attribute("id").orElse(""), XmlWriter.document(fragment));
  }

  public String idOf(String name) {
    return ids.getOrDefault(name, name);
  }

  /** Makes its span last at least until then. */
  void cover(Instant end) {
    if (span.end().filter(end::isAfter).isPresent()) {
      span = new Span(span.start().orElse(null), end);
    }
  }

  @Override
  public Span span() {
    return span;
  }

  @Override
  public Optional<String> serviceId() {
    return serviceId;
  }

  @Override
  public Map<String, byte[]> fragments() {
    return Collections.unmodifiableMap(fragments);
  }
}
