package org.airguide.mbms;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.PlainDescribed;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.text.UntrustedText;

/** A service or a piece of content, of which an announcement gives little but names. */
abstract class AnnouncedFragment extends RecordFragment implements PlainDescribed {
  final LenientElement element;

  AnnouncedFragment(FragmentRecord record, LenientElement element) {
    super(record, element);
    this.element = element;
  }

  @Override
  public Texts names() {
    Map<String, String> names = new LinkedHashMap<>();
    for (LenientElement name : element.all("name")) {
      names.putIfAbsent(
          name.attribute("lang").orElse("").toLowerCase(Locale.ROOT),
          UntrustedText.collapse(name.text()));
    }
    return new Texts(names.isEmpty() ? Collections.singletonMap("", key().id()) : names);
  }

  @Override
  public Texts descriptions() {
    return new Texts(Collections.emptyMap());
  }

  @Override
  public Optional<String> globalId() {
    return element.attribute("serviceId");
  }

  @Override
  public List<Texts> genres() {
    return Collections.emptyList();
  }

  @Override
  public List<Rating> ratings() {
    return Collections.emptyList();
  }

  @Override
  public Map<String, String> audioLanguages() {
    Map<String, String> languages = new LinkedHashMap<>();
    element
        .values("serviceLanguage")
        .forEach(language -> languages.put(language, language.toLowerCase(Locale.ROOT)));
    return languages;
  }

  @Override
  public List<String> icons() {
    return Collections.emptyList();
  }
}
