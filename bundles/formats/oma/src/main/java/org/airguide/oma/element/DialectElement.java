package org.airguide.oma.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.model.XmlView;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/**
 * An element whose parts are found under any dialect's name. Case does not matter, since the
 * dialects differ in it throughout. A value that cannot be read counts as absent.
 */
public final class DialectElement extends XmlView<DialectElement> {
  /** The published form has these as attributes, where the draft has the element's text. */
  private static final List<String> TEXT_IN_DRAFT = Arrays.asList("idRef", "url", "value");

  private static final DialectElement ABSENT = new DialectElement(XmlElement.of("", ""));

  public DialectElement(XmlElement xml) {
    super(xml);
  }

  @Override
  public Optional<String> value(String name) {
    Optional<String> found = attribute(name);
    if (!found.isPresent()) {
      found = first(name).map(DialectElement::plain);
    }
    if (!found.isPresent() && TEXT_IN_DRAFT.contains(name)) {
      found = Optional.of(text().trim()).filter(text -> !text.isEmpty());
    }
    return found;
  }

  public String publishedName() {
    return OmaDialect.namesOf(name()).get(0);
  }

  /** The genre that it names, in words or by a term. */
  public Texts genre() {
    return Genres.of(this);
  }

  /** An attribute's value, trimmed. */
  public Optional<String> attribute(String name) {
    return xml.attributeOfAnyCase(OmaDialect.namesOf(name)).map(String::trim);
  }

  @Override
  public List<DialectElement> all() {
    return xml.children().stream().map(DialectElement::new).collect(Collectors.toList());
  }

  @Override
  public List<DialectElement> all(String name) {
    List<DialectElement> found = new ArrayList<>();
    collect(xml, OmaDialect.namesOf(name), false, found);
    return found;
  }

  public Optional<DialectElement> first(String name) {
    List<DialectElement> found = all(name);
    return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
  }

  /** The first such child, or an element with nothing in it. */
  public DialectElement part(String name) {
    return first(name).orElse(ABSENT);
  }

  /** The elements of this name at any depth, where dialects and head-ends nest them differently. */
  public List<DialectElement> within(String name) {
    List<DialectElement> found = new ArrayList<>();
    collect(xml, OmaDialect.namesOf(name), true, found);
    return found;
  }

  private static void collect(
      XmlElement parent, List<String> names, boolean deep, List<DialectElement> found) {
    for (XmlElement child : parent.children()) {
      boolean named = false;
      for (int i = 0; i < names.size() && !named; i++) {
        named = names.get(i).equalsIgnoreCase(child.name());
      }
      if (named) {
        found.add(new DialectElement(child));
      } else if (deep) {
        collect(child, names, true, found);
      }
    }
  }

  /**
   * What the element stands for: its text, or the attribute that the published form moved it to.
   */
  public String plain() {
    Optional<String> moved = attribute("idRef");
    if (!moved.isPresent() && text().trim().isEmpty()) {
      moved = xml.attributeOfAnyCase(TEXT_IN_DRAFT).map(String::trim);
    }
    return moved.orElse(text().trim());
  }

  /** The {@link #plain} value of each such child that has one. */
  public List<String> values(String name) {
    return plain(all(name));
  }

  public static List<String> plain(List<DialectElement> elements) {
    return elements.stream()
        .map(DialectElement::plain)
        .filter(value -> !value.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  public boolean isSet(String flag) {
    return flag(flag).orElse(false);
  }

  /** The span between two times, given as NTP seconds or as dates. */
  public Span span(String from, String to) {
    return new Span(
        value(from).flatMap(XmlValues::time).orElse(null),
        value(to).flatMap(XmlValues::time).orElse(null));
  }

  public String language() {
    return attribute("lang").orElse("");
  }

  /** Words for a viewer. ATSC puts them in an attribute, and the draft's appendix C in a child. */
  public String words() {
    String words = UntrustedText.collapse(attribute("text").orElse(""));
    words = words.isEmpty() ? UntrustedText.collapse(text()) : words;
    return words.isEmpty() ? UntrustedText.collapse(part("Font").text()) : words;
  }

  /** The first text in each language. */
  public Texts texts(String name) {
    Map<String, String> byLanguage = new LinkedHashMap<>();
    for (DialectElement text : all(name)) {
      String words = text.words();
      if (!words.isEmpty()) {
        byLanguage.putIfAbsent(text.language(), words);
      }
    }
    return new Texts(byLanguage);
  }
}
