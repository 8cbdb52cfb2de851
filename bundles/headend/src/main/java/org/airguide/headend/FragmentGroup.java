package org.airguide.headend;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.GuideWriter;
import org.airguide.api.model.Span;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Fragments that travel together. */
public final class FragmentGroup implements GuideWriter.Group {
  private final Span span;
  private final Optional<String> serviceId;
  private final Map<String, byte[]> fragments = new LinkedHashMap<>();

  public FragmentGroup(Span span, Optional<String> serviceId) {
    this.span = span;
    this.serviceId = serviceId;
  }

  public FragmentGroup add(String name, byte[] fragment) {
    fragments.put(name, fragment);
    return this;
  }

  void add(XmlElement fragment) {
    add(fragment.attribute("id").orElse(""), XmlWriter.document(fragment));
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
