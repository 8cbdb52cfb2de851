package org.airguide.base.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/**
 * An element whose parts are found by local name, in any case and any namespace. A value that
 * cannot be read counts as absent.
 */
public final class LenientElement extends XmlView<LenientElement> {
  private static final LenientElement ABSENT = new LenientElement(XmlElement.of("", ""));

  public LenientElement(XmlElement xml) {
    super(xml);
  }

  /** The attribute of this name, or else the text of the first such child, unless that is blank. */
  @Override
  public Optional<String> value(String name) {
    String value = attribute(name).orElseGet(() -> part(name).text().trim());
    return value.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  /** An attribute's value, trimmed. */
  public Optional<String> attribute(String name) {
    return xml.attributeOfAnyCase(Collections.singletonList(name)).map(String::trim);
  }

  public boolean is(String name) {
    return xml.name().equalsIgnoreCase(name);
  }

  @Override
  public List<LenientElement> all() {
    return xml.children().stream().map(LenientElement::new).collect(Collectors.toList());
  }

  @Override
  public List<LenientElement> all(String name) {
    List<LenientElement> found = new ArrayList<>(1);
    for (XmlElement child : xml.children()) {
      if (child.name().equalsIgnoreCase(name)) {
        found.add(new LenientElement(child));
      }
    }
    return found;
  }

  /** The elements of this name at any depth. */
  public List<LenientElement> within(String name) {
    List<LenientElement> found = new ArrayList<>();
    for (LenientElement child : all()) {
      found.addAll(child.is(name) ? Collections.singleton(child) : child.within(name));
    }
    return found;
  }

  public boolean has(String child) {
    return !all(child).isEmpty();
  }

  /** The first such child, or an element with nothing in it. */
  public LenientElement part(String name) {
    List<LenientElement> found = all(name);
    return found.isEmpty() ? ABSENT : found.get(0);
  }

  /** The distinct texts of such children, trimmed, less the blank ones. */
  public List<String> values(String name) {
    return all(name).stream()
        .map(child -> child.text().trim())
        .filter(text -> !text.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  /** The first text in each language, of the first 64 such children. */
  public Texts texts(String name) {
    Map<String, String> byLanguage = new LinkedHashMap<>();
    all(name).stream()
        .filter(child -> !child.text().trim().isEmpty())
        .limit(64)
        .forEach(
            child ->
                byLanguage.putIfAbsent(
                    child.attribute("lang").orElse(""), UntrustedText.collapse(child.text())));
    return new Texts(byLanguage);
  }

  /** A time given as NTP seconds, or as a date. */
  public Optional<Instant> time(String name) {
    return value(name).flatMap(XmlValues::time);
  }

  public XmlElement xml() {
    return xml;
  }
}
