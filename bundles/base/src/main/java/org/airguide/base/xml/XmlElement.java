package org.airguide.base.xml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable element. Lookups go by local name, since broadcasters' namespaces vary. Text that is
 * mixed with children is joined into one string.
 */
public final class XmlElement {
  /** The key of {@code xml:lang}. An attribute in a namespace has a key of this form. */
  public static final String LANG = "{http://www.w3.org/XML/1998/namespace}lang";

  private final String namespace;
  private final String name;
  private final String[] attributes;
  private final String text;
  private final List<XmlElement> children;

  /** The {@link XmlNames#bitOf bits} of its attributes, its children, and all below it. */
  private final long attributeBits;

  private final long childBits;
  private final long descendantBits;

  XmlElement(
      String namespace, String name, String[] attributes, String text, List<XmlElement> children) {
    this.namespace = namespace;
    this.name = name;
    this.attributes = attributes;
    this.text = text;
    this.children =
        children.isEmpty() ? Collections.emptyList() : Collections.unmodifiableList(children);
    long own = 0;
    for (int i = 0; i < attributes.length; i += 2) {
      own |= XmlNames.bitOf(attributes[i], localStart(attributes[i]));
    }
    attributeBits = own;
    own = 0;
    long below = 0;
    for (int i = children.size() - 1; i >= 0; i--) {
      XmlElement child = children.get(i);
      own |= XmlNames.bitOf(child.name, 0);
      below |= child.descendantBits;
    }
    childBits = own;
    descendantBits = own | below;
  }

  /** An empty element. The namespace may be the empty string. */
  public static XmlElement of(String namespace, String name) {
    return new XmlElement(namespace, name, new String[0], "", Collections.emptyList());
  }

  /** An attribute's key without its namespace. */
  public static String localName(String key) {
    return key.substring(localStart(key));
  }

  private static int localStart(String key) {
    return key.isEmpty() || key.charAt(0) != '{' ? 0 : key.lastIndexOf('}') + 1;
  }

  public String namespace() {
    return namespace;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** The attribute with this key, or else with this local name in any namespace. */
  public Optional<String> attribute(String key) {
    String qualified = null;
    for (int i = 0; i < attributes.length; i += 2) {
      if (attributes[i].equals(key)) {
        return Optional.of(attributes[i + 1]);
      }
      if (qualified == null
          && attributes[i].endsWith(key)
          && localName(attributes[i]).equals(key)) {
        qualified = attributes[i + 1];
      }
    }
    return Optional.ofNullable(qualified);
  }

  /** The first attribute whose local name is one of these, in any case and any namespace. */
  public Optional<String> attributeOfAnyCase(XmlNames names) {
    for (int i = 0; (attributeBits & names.bits) != 0 && i < attributes.length; i += 2) {
      if (names.has(attributes[i], localStart(attributes[i]))) {
        return Optional.of(attributes[i + 1]);
      }
    }
    return Optional.empty();
  }

  /** False if no child, or else no element at any depth below, has one of these names. */
  public boolean mayHold(XmlNames names, boolean deep) {
    return ((deep ? descendantBits : childBits) & names.bits) != 0;
  }

  /** A copy of the attributes, by key, in document order. */
  public Map<String, String> attributes() {
    Map<String, String> map = new LinkedHashMap<>();
    for (int i = 0; i < attributes.length; i += 2) {
      map.put(attributes[i], attributes[i + 1]);
    }
    return map;
  }

  /** A copy of the attributes, by local name. Of two with one name, the first counts. */
  public Map<String, String> localAttributes() {
    Map<String, String> local = new LinkedHashMap<>();
    forEachAttribute((key, value) -> local.putIfAbsent(localName(key), value));
    return local;
  }

  /** Shows each attribute's key and value in document order, and copies nothing. */
  public void forEachAttribute(BiConsumer<String, String> action) {
    for (int i = 0; i < attributes.length; i += 2) {
      action.accept(attributes[i], attributes[i + 1]);
    }
  }

  public List<XmlElement> children() {
    return children;
  }

  public List<XmlElement> children(String localName) {
    List<XmlElement> named = new ArrayList<>();
    for (XmlElement child : children) {
      if (child.name.equals(localName)) {
        named.add(child);
      }
    }
    return named;
  }

  public Optional<XmlElement> child(String localName) {
    for (XmlElement child : children) {
      if (child.name.equals(localName)) {
        return Optional.of(child);
      }
    }
    return Optional.empty();
  }

  public XmlElement withName(String newNamespace, String newName) {
    return new XmlElement(newNamespace, newName, attributes, text, children);
  }

  public XmlElement withAttribute(String key, Object value) {
    Map<String, String> all = attributes();
    all.put(key, value.toString());
    return withAttributes(all);
  }

  /** A copy with these attributes in place of its own. */
  public XmlElement withAttributes(Map<String, String> all) {
    String[] pairs = new String[2 * all.size()];
    int at = 0;
    for (Map.Entry<String, String> attribute : all.entrySet()) {
      pairs[at++] = attribute.getKey();
      pairs[at++] = attribute.getValue();
    }
    return new XmlElement(namespace, name, pairs, text, children);
  }

  public XmlElement withText(String newText) {
    return new XmlElement(namespace, name, attributes, newText, children);
  }

  /** A copy with these children in place of its own. */
  public XmlElement withChildren(List<XmlElement> all) {
    return new XmlElement(namespace, name, attributes, text, new ArrayList<>(all));
  }

  /** A copy with more children at the end. */
  public XmlElement plus(XmlElement... more) {
    List<XmlElement> all = new ArrayList<>(children);
    Collections.addAll(all, more);
    return new XmlElement(namespace, name, attributes, text, all);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof XmlElement)) {
      return false;
    }
    XmlElement that = (XmlElement) other;
    return name.equals(that.name)
        && namespace.equals(that.namespace)
        && text.equals(that.text)
        && attributes().equals(that.attributes())
        && children.equals(that.children);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, text, attributes(), children);
  }

  /** The element as XML, with no declaration. */
  @Override
  public String toString() {
    return XmlWriter.text(this);
  }
}
