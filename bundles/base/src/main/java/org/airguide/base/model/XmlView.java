package org.airguide.base.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.airguide.api.model.Element;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlNames;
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
  protected abstract XmlNames namesOf(String name);

  /** An attribute's value, trimmed. */
  public final Optional<String> attribute(String name) {
    Optional<String> value = xml.attributeOfAnyCase(namesOf(name));
    return value.isPresent() ? Optional.of(value.get().trim()) : value;
  }

  public final List<V> all() {
    List<XmlElement> children = xml.children();
    List<V> found = new ArrayList<>(children.size());
    for (int i = 0; i < children.size(); i++) {
      found.add(viewOf(children.get(i)));
    }
    return found;
  }

  public final List<V> all(String name) {
    List<V> found = new ArrayList<>();
    collect(xml, namesOf(name), false, found);
    return found;
  }

  public final Optional<V> first(String name) {
    XmlNames names = namesOf(name);
    List<XmlElement> children = xml.children();
    for (int i = 0; xml.mayHold(names, false) && i < children.size(); i++) {
      if (names.has(children.get(i).name())) {
        return Optional.of(viewOf(children.get(i)));
      }
    }
    return Optional.empty();
  }

  public final boolean has(String child) {
    return first(child).isPresent();
  }

  /** The first such child, or an element with nothing in it. */
  public final V part(String name) {
    Optional<V> found = first(name);
    return found.isPresent() ? found.get() : viewOf(ABSENT);
  }

  /** The elements of this name at any depth, where dialects and head-ends nest them differently. */
  public final List<V> within(String name) {
    List<V> found = new ArrayList<>();
    collect(xml, namesOf(name), true, found);
    return found;
  }

  /** What a function makes of each such child. */
  public final <T> List<T> each(String name, Function<V, T> function) {
    List<V> parts = all(name);
    List<T> values = new ArrayList<>(parts.size());
    for (int i = 0; i < parts.size(); i++) {
      values.add(function.apply(parts.get(i)));
    }
    return values;
  }

  /** The texts that are not empty, each once. */
  public static List<String> distinct(List<String> texts) {
    List<String> distinct = texts.size() < 2 ? texts : new ArrayList<>(new LinkedHashSet<>(texts));
    distinct.remove("");
    return distinct;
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

  private void collect(XmlElement parent, XmlNames names, boolean deep, List<V> found) {
    List<XmlElement> children = parent.children();
    for (int i = 0; parent.mayHold(names, deep) && i < children.size(); i++) {
      XmlElement child = children.get(i);
      if (names.has(child.name())) {
        found.add(viewOf(child));
      } else if (deep) {
        collect(child, names, true, found);
      }
    }
  }
}
