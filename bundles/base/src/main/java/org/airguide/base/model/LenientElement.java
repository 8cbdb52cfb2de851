package org.airguide.base.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlNames;

/**
 * An element whose parts are found by local name, in any case and any namespace. A value that
 * cannot be read counts as absent.
 */
public final class LenientElement extends XmlView<LenientElement> {

  public LenientElement(XmlElement xml) {
    super(xml);
  }

  /** The attribute of this name, or else the text of the first such child, unless that is blank. */
  @Override
  public Optional<String> value(String name) {
    String value = attribute(name).orElseGet(() -> part(name).text().trim());
    return value.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  public boolean is(String name) {
    return xml.name().equalsIgnoreCase(name);
  }

  /** The distinct texts of such children, trimmed, less the blank ones. */
  public List<String> values(String name) {
    return distinct(each(name, child -> child.text().trim()));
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

  public XmlElement xml() {
    return xml;
  }

  @Override
  protected LenientElement viewOf(XmlElement part) {
    return new LenientElement(part);
  }

  @Override
  protected XmlNames namesOf(String name) {
    return new XmlNames(name);
  }
}
