package org.airguide.ipdc.model;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.model.Episodes;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.ProductionFacts;
import org.airguide.base.xml.XmlValues;

/** A Content fragment (TS 102 471 5.6). */
final class EsgContentFragment extends EsgDescribedFragment implements Content {
  EsgContentFragment(FragmentRecord record, LenientElement root) {
    super(record, root, "");
  }

  @Override
  String mediaTitle() {
    return "MediaTitle";
  }

  @Override
  public Texts names() {
    return texts(root, "Title");
  }

  @Override
  public Texts descriptions() {
    return texts(root, "Synopsis");
  }

  @Override
  public Texts episodeTitles() {
    return Episodes.titles(root);
  }

  @Override
  public Map<String, String> episodeNumbers() {
    return Episodes.numbers(root, key().id());
  }

  @Override
  public Optional<String> seriesId() {
    return Episodes.seriesId(root, key().id());
  }

  @Override
  public OptionalInt year() {
    return ProductionFacts.year(root);
  }

  @Override
  public List<Credit> credits() {
    return ProductionFacts.credits(root);
  }

  @Override
  public Set<Flag> flags() {
    return ProductionFacts.flags(root);
  }

  @Override
  public Span times() {
    return Span.ALWAYS;
  }

  @Override
  public Optional<Duration> length() {
    return root.value("Duration").flatMap(text -> XmlValues.duration(text, Duration.ofSeconds(1)));
  }

  @Override
  public List<FileEntry> files() {
    return Collections.emptyList();
  }
}
