package org.airguide.ipdc.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.model.LenientElement;

/**
 * A ScheduleEvent fragment (TS 102 471 5.7). With times it is a showing, or a download if each of
 * its acquisitions names a file. Without, its content is on demand, and if it has no content
 * either, it offers further ways to tune to the service.
 */
final class ScheduleEventFragment extends EsgFragment implements Schedule {
  static final String START = "PublishedStartTime";
  static final String END = "PublishedEndTime";

  final Span span;

  ScheduleEventFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
    span = EsgTypes.span(root, START, END);
  }

  @Override
  public Set<String> references() {
    Set<String> ids = new LinkedHashSet<>(serviceIds());
    ids.addAll(idsOf(root.all("AcquisitionRef")));
    return ids;
  }

  @Override
  public String serviceId() {
    return root.part("ServiceRef").attribute("IDRef").orElse("");
  }

  @Override
  public boolean isDefault() {
    return false;
  }

  @Override
  public boolean isOnDemand() {
    return span.equals(Span.ALWAYS) && root.has("ContentFragmentRef");
  }

  /** An event with times and no content stands for itself, as a programme with no title. */
  @Override
  public List<Entry> contents() {
    List<Item> items = new ArrayList<>();
    if (!root.has("ContentFragmentRef") && !span.equals(Span.ALWAYS)) {
      items.add(new Item(key().id()));
    }
    String access = "";
    for (LenientElement child : root.all()) {
      String id = child.attribute("IDRef").orElse("");
      if (child.is("ContentFragmentRef")) {
        items.add(new Item(id));
        access = "";
      } else if (!items.isEmpty() && child.is("AcquisitionRef") && !id.isEmpty()) {
        access = id;
        items.get(items.size() - 1).locations.putIfAbsent(id, "");
      } else if (!access.isEmpty() && child.is("ContentLocation")) {
        items.get(items.size() - 1).locations.put(access, child.text().trim());
      }
    }
    items.removeIf(item -> item.id.isEmpty());
    return new ArrayList<>(items);
  }

  @Override
  public List<Entry> interactivities() {
    return Collections.emptyList();
  }

  @Override
  public Optional<String> audioLanguageId() {
    return Optional.empty();
  }

  @Override
  public List<String> accessIds() {
    return contents().isEmpty() ? idsOf(root.all("AcquisitionRef")) : Collections.emptyList();
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return root.flag("clearToAir").map(clear -> !clear);
  }

  @Override
  public Optional<Boolean> isFree() {
    return root.flag("freeToAir");
  }

  private final class Item implements Entry {
    final String id;

    /** By acquisition, and empty for a stream. */
    final Map<String, String> locations = new LinkedHashMap<>();

    Item(String id) {
      this.id = id;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public List<Window> presentations() {
      return windows(false);
    }

    @Override
    public List<Window> distributions() {
      return windows(true);
    }

    @Override
    public List<Instant> autoStarts() {
      return Collections.emptyList();
    }

    @Override
    public boolean isRepeat() {
      return root.flag("repeat").orElse(false);
    }

    @Override
    public boolean repeatsPlayback() {
      return false;
    }

    @Override
    public Optional<String> audioLanguageId() {
      return Optional.empty();
    }

    @Override
    public List<String> accessIds() {
      return new ArrayList<>(locations.keySet());
    }

    @Override
    public Optional<String> location(String accessId) {
      return Optional.ofNullable(locations.get(accessId)).filter(location -> !location.isEmpty());
    }

    private List<Window> windows(boolean ofDownload) {
      boolean isDownload = !locations.isEmpty() && !locations.containsValue("");
      return isDownload != ofDownload || span.equals(Span.ALWAYS)
          ? Collections.emptyList()
          : Collections.singletonList(new Window(span, null, ""));
    }
  }
}
