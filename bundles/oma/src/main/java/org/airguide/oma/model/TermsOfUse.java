package org.airguide.oma.model;

import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Terms;

/** A TermsOfUse element. */
final class TermsOfUse implements Terms {
  private final Node node;

  TermsOfUse(Node node) {
    this.node = node;
  }

  @Override
  public String id() {
    return node.attribute("id").orElse("");
  }

  @Override
  public boolean needsConsent() {
    return node.isSet("userConsentRequired");
  }

  @Override
  public List<String> countries() {
    return node.values("Country");
  }

  @Override
  public String language() {
    return node.value("Language").orElse("");
  }

  @Override
  public String text() {
    return node.value("TermsOfUseText").orElse("");
  }

  @Override
  public Optional<String> previewId() {
    return node.value("PreviewDataIDRef");
  }
}
