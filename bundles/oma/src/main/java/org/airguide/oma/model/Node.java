package org.airguide.oma.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.wire.Text;
import org.airguide.wire.model.XmlView;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/**
 * An element whose parts are found under any dialect's name. Case does not matter, since the
 * dialects differ in it throughout. A value that cannot be read counts as absent.
 */
public final class Node extends XmlView<Node> {
  /** The published form has these as attributes, where the draft has the element's text. */
  private static final List<String> TEXT_IN_DRAFT = Arrays.asList("idRef", "url", "value");

  private static final Node ABSENT = new Node(XmlElement.of("", ""));

  public Node(XmlElement xml) {
    super(xml);
  }

  @Override
  public Optional<String> value(String name) {
    Optional<String> found = attribute(name);
    if (!found.isPresent()) {
      found = first(name).map(Node::plain);
    }
    if (!found.isPresent() && TEXT_IN_DRAFT.contains(name)) {
      found = Optional.of(text().trim()).filter(text -> !text.isEmpty());
    }
    return found;
  }

  public String publishedName() {
    return Dialect.namesOf(name()).get(0);
  }

  /** The genre that it names, in words or by a term. */
  public Texts genre() {
    return Genres.of(this);
  }

  /** An attribute's value, trimmed. */
  public Optional<String> attribute(String name) {
    return xml.attributeOfAnyCase(Dialect.namesOf(name)).map(String::trim);
  }

  @Override
  public List<Node> all() {
    return xml.children().stream().map(Node::new).collect(Collectors.toList());
  }

  @Override
  public List<Node> all(String name) {
    List<Node> found = new ArrayList<>();
    collect(xml, Dialect.namesOf(name), false, found);
    return found;
  }

  public Optional<Node> first(String name) {
    List<Node> found = all(name);
    return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
  }

  /** The first such child, or an element with nothing in it. */
  public Node part(String name) {
    return first(name).orElse(ABSENT);
  }

  /** The elements of this name at any depth, where dialects and head-ends nest them differently. */
  public List<Node> within(String name) {
    List<Node> found = new ArrayList<>();
    collect(xml, Dialect.namesOf(name), true, found);
    return found;
  }

  private static void collect(
      XmlElement parent, List<String> names, boolean deep, List<Node> found) {
    for (XmlElement child : parent.children()) {
      boolean named = false;
      for (int i = 0; i < names.size() && !named; i++) {
        named = names.get(i).equalsIgnoreCase(child.name());
      }
      if (named) {
        found.add(new Node(child));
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

  static List<String> plain(List<Node> nodes) {
    return nodes.stream()
        .map(Node::plain)
        .filter(value -> !value.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  boolean isSet(String flag) {
    return flag(flag).orElse(false);
  }

  /** The span between two times, given as NTP seconds or as dates. */
  public Span span(String from, String to) {
    return new Span(
        value(from).flatMap(Values::time).orElse(null),
        value(to).flatMap(Values::time).orElse(null));
  }

  String language() {
    return attribute("lang").orElse("");
  }

  /** Words for a viewer. ATSC puts them in an attribute, and the draft's appendix C in a child. */
  public String words() {
    String words = Text.collapse(attribute("text").orElse(""));
    words = words.isEmpty() ? Text.collapse(text()) : words;
    return words.isEmpty() ? Text.collapse(part("Font").text()) : words;
  }

  /** The first text in each language. */
  Texts texts(String name) {
    Map<String, String> byLanguage = new LinkedHashMap<>();
    for (Node text : all(name)) {
      String words = text.words();
      if (!words.isEmpty()) {
        byLanguage.putIfAbsent(text.language(), words);
      }
    }
    return new Texts(byLanguage);
  }
}
