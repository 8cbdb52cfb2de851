package org.airguide.mbms;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Area;
import org.airguide.api.model.Described;
import org.airguide.api.model.Popularity;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Terms;
import org.airguide.api.model.Texts;
import org.airguide.wire.Text;
import org.airguide.wire.model.RecordFragment;
import org.airguide.wire.model.Tag;

/** A service or a piece of content, of which an announcement gives little but names. */
abstract class Named extends RecordFragment implements Described {
  final Tag tag;

  Named(FragmentRecord record, Tag tag) {
    super(record, tag);
    this.tag = tag;
  }

  @Override
  public Texts names() {
    Map<String, String> names = new LinkedHashMap<>();
    for (Tag name : tag.all("name")) {
      names.putIfAbsent(
          name.attribute("lang").orElse("").toLowerCase(Locale.ROOT), Text.collapse(name.text()));
    }
    return new Texts(names.isEmpty() ? Collections.singletonMap("", key().id()) : names);
  }

  @Override
  public Texts descriptions() {
    return new Texts(Collections.emptyMap());
  }

  @Override
  public Optional<String> globalId() {
    return tag.attribute("serviceId");
  }

  /** What OMA gives a service that states none, which puts it last. */
  @Override
  public long weight() {
    return 0xFFFF;
  }

  @Override
  public boolean isEmergency() {
    return false;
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
  public Map<String, Set<String>> audience() {
    return Collections.emptyMap();
  }

  @Override
  public Map<String, String> audioLanguages() {
    Map<String, String> languages = new LinkedHashMap<>();
    tag.values("serviceLanguage")
        .forEach(language -> languages.put(language, language.toLowerCase(Locale.ROOT)));
    return languages;
  }

  @Override
  public Optional<Area> area() {
    return Optional.empty();
  }

  @Override
  public List<Terms> terms() {
    return Collections.emptyList();
  }

  @Override
  public Optional<Popularity> popularity() {
    return Optional.empty();
  }

  @Override
  public List<String> icons() {
    return Collections.emptyList();
  }

  @Override
  public Map<Preview.Usage, String> previewIds() {
    return Collections.emptyMap();
  }
}
