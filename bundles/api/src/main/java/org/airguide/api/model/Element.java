package org.airguide.api.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A fragment's content as it was broadcast, for what the typed model leaves out, such as private
 * extensions. Where a format has several dialects, a lookup takes the name of any of them.
 */
@ProviderType
public interface Element {
  /** The local name. */
  String name();

  String namespace();

  String text();

  /** The attributes by local name, in broadcast order. */
  Map<String, String> attributes();

  List<Element> children();

  List<Element> children(String name);

  /** The attribute of this name, or else the text of the first such child. */
  Optional<String> value(String name);

  default Optional<Element> child(String name) {
    return children(name).stream().findFirst();
  }
}
