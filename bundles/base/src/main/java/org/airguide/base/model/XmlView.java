package org.airguide.base.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.api.model.Element;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/** Shows XML as the model's {@link Element}. A subclass says how its parts are found by name. */
public abstract class XmlView<V extends Element> implements Element {
  protected final XmlElement xml;

  protected XmlView(XmlElement xml) {
    this.xml = xml;
  }

  public abstract List<V> all();

  public abstract List<V> all(String name);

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
}
