package org.airguide.oma.element;

import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Terms;

/** A TermsOfUse element. */
public final class TermsOfUse implements Terms {
  private final DialectElement element;

  public TermsOfUse(DialectElement element) {
    this.element = element;
  }

  @Override
  public String id() {
    return element.attribute("id").orElse("");
  }

  @Override
  public boolean needsConsent() {
    return element.isSet("userConsentRequired");
  }

  @Override
  public List<String> countries() {
    return element.values("Country");
  }

  @Override
  public String language() {
    return element.value("Language").orElse("");
  }

  @Override
  public String text() {
    return element.value("TermsOfUseText").orElse("");
  }

  @Override
  public Optional<String> previewId() {
    return element.value("PreviewDataIDRef");
  }
}
