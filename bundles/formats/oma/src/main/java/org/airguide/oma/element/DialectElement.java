package org.airguide.oma.element;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.model.XmlView;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlNames;

/**
 * An element whose parts are found under any dialect's name. Case does not matter, since the
 * dialects differ in it throughout. A value that cannot be read counts as absent.
 */
public final class DialectElement extends XmlView<DialectElement> {
  /** The published form has these as attributes, where the draft has the element's text. */
  private static final XmlNames TEXT_IN_DRAFT = new XmlNames("idRef", "url", "value");

  public DialectElement(XmlElement xml) {
    super(xml);
  }

  @Override
  public Optional<String> value(String name) {
    Optional<String> found = attribute(name);
    if (!found.isPresent()) {
      found = first(name).map(DialectElement::plain);
    }
    if (!found.isPresent() && TEXT_IN_DRAFT.has(name)) {
      found = Optional.of(text().trim()).filter(text -> !text.isEmpty());
    }
    return found;
  }

  public String publishedName() {
    return OmaDialect.namesOf(name()).first();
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
    List<String> values = new ArrayList<>(elements.size());
    elements.forEach(element -> values.add(element.plain()));
    return distinct(values);
  }

  public boolean isSet(String flag) {
    return flag(flag).orElse(false);
  }

  /** The span between two times, given as NTP seconds or as dates. */
  public Span span(String from, String to) {
    return new Span(time(from).orElse(null), time(to).orElse(null));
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

  @Override
  protected DialectElement viewOf(XmlElement part) {
    return new DialectElement(part);
  }

  @Override
  protected XmlNames namesOf(String name) {
    return OmaDialect.namesOf(name);
  }
}
