package org.airguide.mbms;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Content;
import org.airguide.api.model.Span;
import org.airguide.base.model.LenientElement;

/** What a service sends in its sessions, or one scheduled file. */
final class AnnouncedContent extends AnnouncedFragment implements Content {
  AnnouncedContent(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  @Override
  public List<String> serviceIds() {
    return Collections.singletonList(element.attribute("service").orElse(""));
  }

  @Override
  public Span times() {
    return Span.ALWAYS;
  }

  @Override
  public Optional<Duration> length() {
    return Optional.empty();
  }

  @Override
  public List<FileEntry> files() {
    return Collections.emptyList();
  }
}
