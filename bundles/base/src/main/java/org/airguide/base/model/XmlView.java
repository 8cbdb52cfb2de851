package org.airguide.base.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.airguide.api.model.Element;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/**
 * Shows XML as the model's {@link Element}. Parts are found by local name, in any case and any
 * namespace. A subclass says what else they may be called.
 */
public abstract class XmlView<V extends Element> implements Element {
  private static final XmlElement ABSENT = XmlElement.of("", "");

  protected final XmlElement xml;

  protected XmlView(XmlElement xml) {
    this.xml = xml;
  }

  protected abstract V viewOf(XmlElement part);

  /** Every name that an attribute or an element of this name may have. */
  protected abstract List<String> namesOf(String name);

  /** An attribute's value, trimmed. */
  public final Optional<String> attribute(String name) {
    return xml.attributeOfAnyCase(namesOf(name)).map(String::trim);
  }

  public final List<V> all() {
    return xml.children().stream().map(this::viewOf).collect(Collectors.toList());
  }

  public final List<V> all(String name) {
    List<V> found = new ArrayList<>();
    collect(xml, namesOf(name), false, found);
    return found;
  }

  public final Optional<V> first(String name) {
    List<V> found = all(name);
    return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
  }

  public final boolean has(String child) {
    return !all(child).isEmpty();
  }

  /** The first such child, or an element with nothing in it. */
  public final V part(String name) {
    List<V> found = all(name);
    return found.isEmpty() ? viewOf(ABSENT) : found.get(0);
  }

  /** The elements of this name at any depth, where dialects and head-ends nest them differently. */
  public final List<V> within(String name) {
    List<V> found = new ArrayList<>();
    collect(xml, namesOf(name), true, found);
    return found;
  }

  /** A time given as NTP seconds, or as a date. */
  public final Optional<Instant> time(String name) {
    return value(name).flatMap(XmlValues::time);
  }

  @Override
  public final String name() {
    return xml.name();
  }

  @Override
  public final String namespace() {
    return xml.namespace();
  }

  @Override
  public final String text() {
    return xml.text();
  }

  @Override
  public final Map<String, String> attributes() {
    return xml.localAttributes();
  }

  @Override
  public final List<Element> children() {
    return new ArrayList<>(all());
  }

  @Override
  public final List<Element> children(String name) {
    return new ArrayList<>(all(name));
  }

  public final OptionalLong number(String name) {
    return value(name).map(XmlValues::unsigned).orElse(OptionalLong.empty());
  }

  public final Optional<Boolean> flag(String name) {
    return value(name).flatMap(XmlValues::flag);
  }

  /** The element as XML. */
  @Override
  public final String toString() {
    return xml.toString();
  }

  private void collect(XmlElement parent, List<String> names, boolean deep, List<V> found) {
    for (XmlElement child : parent.children()) {
      boolean named = false;
      for (int i = 0; i < names.size() && !named; i++) {
        named = names.get(i).equalsIgnoreCase(child.name());
      }
      if (named) {
        found.add(viewOf(child));
      } else if (deep) {
        collect(child, names, true, found);
      }
    }
  }
}
