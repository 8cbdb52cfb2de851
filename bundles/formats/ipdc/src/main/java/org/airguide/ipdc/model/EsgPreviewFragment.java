package org.airguide.ipdc.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;

/** A service's logo, or an acquisition's zapping support (TS 102 471 5.10.5), as a preview. */
final class EsgPreviewFragment extends EsgFragment implements Preview {
  /** By the term of C.2 that each is for. */
  private final Map<String, LenientElement> locators = new HashMap<>();

  EsgPreviewFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
    String term = "1.1";
    for (LenientElement child : root.all()) {
      if (child.is("Type")) {
        term = ClassificationSchemes.termOf(child);
      } else if (child.is("MediaLocator") || child.is("TitleImage")) {
        String type = MediaLocator.typeOf(child);
        locators.putIfAbsent(
            type.startsWith("text/") ? "1.2" : type.startsWith("image/") ? "1.1" : term, child);
      }
    }
  }

  @Override
  public Texts texts() {
    return new Texts(
        locator("1.2")
            .flatMap(MediaLocator::inline)
            .map(
                bytes ->
                    Collections.singletonMap("", UntrustedText.collapse(new String(bytes, UTF_8))))
            .orElse(Collections.emptyMap()));
  }

  @Override
  public Optional<String> pictureUri() {
    return locator("1.1").flatMap(found -> found.value("MediaUri"));
  }

  @Override
  public Optional<byte[]> picture() {
    return locator("1.1").flatMap(MediaLocator::inline);
  }

  @Override
  public Optional<String> videoUri() {
    return root.part("TitleVideo").value("MediaUri");
  }

  @Override
  public Optional<String> audioUri() {
    return root.part("TitleAudio").value("MediaUri");
  }

  @Override
  public Optional<String> accessId() {
    return root.has("ZappingSDP") ? Optional.of(key().id() + EsgTypes.STREAM) : Optional.empty();
  }

  private Optional<LenientElement> locator(String term) {
    return Optional.ofNullable(locators.get(term));
  }
}
