package org.airguide.wire.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.model.Texts;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/**
 * An element whose parts are found by local name, in any case and any namespace. A value that
 * cannot be read counts as absent.
 */
public final class Tag extends XmlView<Tag> {
  private static final Tag ABSENT = new Tag(XmlElement.of("", ""));

  public Tag(XmlElement xml) {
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
  public List<Tag> all() {
    return xml.children().stream().map(Tag::new).collect(Collectors.toList());
  }

  @Override
  public List<Tag> all(String name) {
    List<Tag> found = new ArrayList<>(1);
    for (XmlElement child : xml.children()) {
      if (child.name().equalsIgnoreCase(name)) {
        found.add(new Tag(child));
      }
    }
    return found;
  }

  /** The elements of this name at any depth. */
  public List<Tag> within(String name) {
    List<Tag> found = new ArrayList<>();
    for (Tag child : all()) {
      found.addAll(child.is(name) ? Collections.singleton(child) : child.within(name));
    }
    return found;
  }

  public boolean has(String child) {
    return !all(child).isEmpty();
  }

  /** The first such child, or an element with nothing in it. */
  public Tag part(String name) {
    List<Tag> found = all(name);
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
                    child.attribute("lang").orElse(""), Text.collapse(child.text())));
    return new Texts(byLanguage);
  }

  /** A time given as NTP seconds, or as a date. */
  public Optional<Instant> time(String name) {
    return value(name).flatMap(Values::time);
  }

  public XmlElement xml() {
    return xml;
  }
}
