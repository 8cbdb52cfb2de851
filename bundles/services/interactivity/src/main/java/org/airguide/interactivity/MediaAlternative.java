package org.airguide.interactivity;

import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;

/** One of the things that a MediaObjectGroup offers, of which the best that suits is shown. */
abstract class MediaAlternative {
  final Prompt.Form form;
  final long preference;
  final Texts descriptions;

  MediaAlternative(Prompt.Form form, LenientElement element) {
    this.form = form;
    preference = element.number("relativePreference").orElse(-1);
    descriptions = element.texts("Description");
  }

  abstract boolean suits(Capabilities device);
}
