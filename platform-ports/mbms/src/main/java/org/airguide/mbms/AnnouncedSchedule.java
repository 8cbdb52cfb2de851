package org.airguide.mbms;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/** A service's sessions and file deliveries, spelled out. */
final class AnnouncedSchedule extends RecordFragment implements Schedule {
  private final LenientElement root;

  AnnouncedSchedule(FragmentRecord record, LenientElement root) {
    super(record, root);
    this.root = root;
  }

  @Override
  public Set<String> references() {
    return Collections.singleton(serviceId());
  }

  @Override
  public String serviceId() {
    return root.attribute("service").orElse("");
  }

  @Override
  public boolean isDefault() {
    return false;
  }

  @Override
  public boolean isOnDemand() {
    return false;
  }

  @Override
  public List<Schedule.Entry> contents() {
    return root.all("Entry").stream().map(Windows::new).collect(Collectors.toList());
  }

  @Override
  public List<Schedule.Entry> interactivities() {
    return Collections.emptyList();
  }

  @Override
  public Optional<String> audioLanguageId() {
    return Optional.empty();
  }

  private static final class Windows implements Schedule.Entry {
    private final LenientElement entry;

    Windows(LenientElement entry) {
      this.entry = entry;
    }

    @Override
    public String id() {
      return entry.attribute("id").orElse("");
    }

    @Override
    public List<Window> presentations() {
      return windows("Presentation");
    }

    @Override
    public List<Window> distributions() {
      return windows("Distribution");
    }

    @Override
    public Optional<String> location(String accessId) {
      return entry.attribute("location");
    }

    @Override
    public List<Instant> autoStarts() {
      return Collections.emptyList();
    }

    @Override
    public boolean repeatsPlayback() {
      return false;
    }

    @Override
    public Optional<String> audioLanguageId() {
      return Optional.empty();
    }

    private List<Window> windows(String name) {
      return entry.all(name).stream()
          .map(one -> new Window(new Span(time(one, "start"), time(one, "end")), null, ""))
          .collect(Collectors.toList());
    }

    private static @Nullable Instant time(LenientElement window, String name) {
      return window.value(name).flatMap(XmlValues::dateTime).orElse(null);
    }
  }
}
