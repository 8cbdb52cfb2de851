package org.airguide.notification;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;

/** One AEA of an Advanced Emergency Alerting Table (ATSC A/331 6.5). */
final class AtscAlert implements Alert {
  static final String TABLE = "AEAT";

  private final String issuer;
  private final String audience;
  private final OptionalInt priority;
  private final boolean wakesUp;
  private final Optional<String> reference;
  private final Map<String, String> eventCodes = new LinkedHashMap<>();
  private final Map<String, List<String>> locations = new LinkedHashMap<>();
  private final OptionalInt liveService;
  private final List<Integer> liveStreams;
  private final Texts liveServiceNames;

  private AtscAlert(Tag root, Consumer<String> faults) {
    issuer = Text.excerpt(root.value("issuer").orElse(""));
    audience = root.value("audience").orElse("public").toLowerCase(Locale.ROOT);
    priority = small(root.number("priority"));
    wakesUp = root.flag("wakeup").orElse(false);
    reference = root.value("refAEAId");
    for (Tag code : Body.some(root.part("Header"), "EventCode", faults)) {
      eventCodes.putIfAbsent(code.attribute("type").orElse(""), code.text().trim());
    }
    for (Tag place : root.part("Header").all("Location")) {
      locations
          .computeIfAbsent(place.attribute("type").orElse(""), any -> new ArrayList<>(1))
          .add(Text.collapse(place.text()));
    }
    locations.replaceAll((type, places) -> Collections.unmodifiableList(places));
    Tag live = root.part("LiveMedia");
    liveService = small(live.number("serviceId"));
    liveStreams =
        Arrays.stream(live.value("bsid").orElse("").split("\\s+", -1))
            .filter(id -> id.matches("\\d{1,5}"))
            .limit(Body.MAX_PARTS)
            .map(Integer::valueOf)
            .collect(toList());
    liveServiceNames = live.texts("ServiceName");
  }

  static Body read(Tag root, byte[] document, Consumer<String> faults) throws MalformedException {
    Body body = new Body(document, root.value("aeaId"));
    AtscAlert alert = new AtscAlert(root, faults);
    body.alert = Optional.of(alert);
    body.kind = Notification.Kind.EMERGENCY;
    body.cancels = root.value("aeaType").orElse("").equalsIgnoreCase("cancel");
    if (body.cancels && !alert.reference.isPresent()) {
      throw new MalformedException("it cancels, but has no refAEAId");
    }
    // Table 6.12: 0 should not interrupt, 1 and 2 inform, and 3 overrides any other message.
    int priority = alert.priority.orElse(2);
    body.presentation =
        priority == 0
            ? Presentation.STORE
            : priority < 3 ? Presentation.OVERLAY : Presentation.INTERRUPT;
    Tag header = root.part("Header");
    body.validity =
        new Span(Body.time(header, "effective", faults), Body.time(header, "expires", faults));
    body.titles = header.texts("EventDesc");
    body.descriptions = root.texts("AEAText");
    for (Tag file : Body.some(root, "Media", faults)) {
      String alternative = file.value("alternateUrl").orElse("");
      body.media.add(
          new Media(
              file.value("url").orElse(alternative),
              file.value("contentType").orElse(""),
              file.value("mediaType").orElse("file"),
              file.value("lang").orElse(""),
              file.value("mediaDesc").orElse(""),
              alternative));
    }
    body.media.removeIf(file -> file.uri().isEmpty());
    return body;
  }

  private static OptionalInt small(OptionalLong number) {
    return number.orElse(Long.MAX_VALUE) <= 0xFFFF
        ? OptionalInt.of((int) number.getAsLong())
        : OptionalInt.empty();
  }

  @Override
  public String issuer() {
    return issuer;
  }

  @Override
  public String audience() {
    return audience;
  }

  @Override
  public OptionalInt priority() {
    return priority;
  }

  @Override
  public boolean wakesUp() {
    return wakesUp;
  }

  @Override
  public Optional<String> updates() {
    return reference;
  }

  @Override
  public Map<String, String> eventCodes() {
    return Collections.unmodifiableMap(eventCodes);
  }

  @Override
  public Map<String, List<String>> locations() {
    return Collections.unmodifiableMap(locations);
  }

  @Override
  public OptionalInt liveService() {
    return liveService;
  }

  @Override
  public List<Integer> liveStreams() {
    return Collections.unmodifiableList(liveStreams);
  }

  @Override
  public Texts liveServiceNames() {
    return liveServiceNames;
  }
}
