package org.airguide.oma.fragment;

import java.time.Duration;
import java.time.Instant;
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
import org.airguide.base.model.ProductionFacts;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;

/** A Content fragment (OMA SG 5.1.2.3). */
final class ContentFragment extends DescribedFragment implements Content {
  ContentFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Set<String> references() {
    return referencesBut("ServiceReference");
  }

  @Override
  public long weight() {
    return root.part("ServiceReference").number("weight").orElseGet(super::weight);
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
    Set<Flag> flags = ProductionFacts.flags(root);
    // ATSC has it among its genres.
    if (genres().stream().anyMatch(genre -> genre.toString().equals("Repeat"))) {
      flags.add(Flag.REPEAT);
    }
    return flags;
  }

  @Override
  public Span times() {
    Span times = root.span("StartTime", "EndTime");
    Instant start = times.start().orElse(null);
    return start != null && times.end().orElse(start).isBefore(start)
        ? new Span(start, null)
        : times;
  }

  /** The draft gives minutes. */
  @Override
  public Optional<Duration> length() {
    return root.value("Length").flatMap(text -> XmlValues.duration(text, Duration.ofMinutes(1)));
  }

  @Override
  public List<FileEntry> files() {
    return filesOf(root);
  }
}
