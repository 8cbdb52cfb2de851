package org.airguide.mqtt;

import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;
import org.jspecify.annotations.Nullable;

/** Asks the other services for what is retained, when it may have changed. */
final class StateReporter {
  private static final int MAX_SERVICES = 1000;

  /** While a guide is being received it changes all the time. */
  private static final long PAUSE_MILLIS = 5000;

  volatile @Nullable Guide guide;
  volatile @Nullable FindingLog log;
  volatile @Nullable Updates updates;

  private final MqttSettings settings;
  private final ReceiverClock clock;
  private final AtomicBoolean outdated = new AtomicBoolean(true);
  private volatile Optional<Instant> changedAt = Optional.empty();
  private Span fresh = Span.ALWAYS;
  private boolean knewTime;
  private long servicesAt = Long.MIN_VALUE;
  private long healthAt = Long.MIN_VALUE;

  StateReporter(MqttSettings settings, ReceiverClock clock) {
    this.settings = settings;
    this.clock = clock;
  }

  void guideChanged() {
    changedAt = clock.now();
    outdated.set(true);
  }

  /** It is for the link's thread alone. */
  void update(RetainedTopics retained, NotificationOutbox outbox) {
    long elapsed = System.nanoTime() / 1_000_000;
    Updates agent = updates;
    if (agent != null && settings.publishes.contains("release")) {
      retained.put("release", JsonPayloads.release(agent.status()));
    }
    Guide source = guide;
    Optional<Instant> now = clock.now();
    try {
      boolean passed =
          now.isPresent() != knewTime || now.filter(time -> !fresh.includes(time)).isPresent();
      if (source != null
          && settings.publishes.contains("now")
          && (passed || (elapsed >= servicesAt && outdated.getAndSet(false)))) {
        servicesAt = elapsed + Math.min(PAUSE_MILLIS, settings.healthMillis);
        knewTime = now.isPresent();
        fresh = Span.ALWAYS;
        retained.putAll("now", source.ask(this::services));
      }
      if (settings.publishes.contains("health") && elapsed >= healthAt) {
        healthAt = elapsed + settings.healthMillis;
        retained.put("health", health(source, outbox));
      }
    } catch (UncheckedIOException reportedByTheStore) {
      outdated.set(true);
    }
  }

  private Map<String, byte[]> services(GuideView view) {
    Map<String, byte[]> payloads = new LinkedHashMap<>();
    TreeSet<Instant> changes = new TreeSet<>();
    List<Service> services = view.services(Viewer.ANYONE.withLanguages(settings.languages));
    for (Service service : services.subList(0, Math.min(services.size(), MAX_SERVICES))) {
      NowNext programmes = view.nowNext(service.key());
      programmes.now().ifPresent(one -> changes.add(one.stop()));
      programmes.next().ifPresent(one -> changes.add(one.start()));
      payloads.put(
          UnitTopics.leafOf("now", service.key()),
          JsonPayloads.nowNext(service, programmes, settings.languages));
    }
    // A clock that is set back by more than its jitter makes it out of date too.
    view.time().ifPresent(time -> fresh = new Span(time.minusSeconds(60), changes.higher(time)));
    return payloads;
  }

  private byte[] health(@Nullable Guide source, NotificationOutbox outbox) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("timeKnown", clock.now().isPresent());
    if (source != null) {
      fields.put("guide", source.ask(this::guide));
    }
    Map<String, Object> counts = new LinkedHashMap<>();
    FindingLog findings = log;
    for (Finding finding :
        findings == null ? Collections.<Finding>emptyList() : findings.summary()) {
      counts.put(finding.code().name(), finding.count());
    }
    fields.put("findings", counts);
    fields.put("errors", holding(Severity.ERROR));
    fields.put("warnings", holding(Severity.WARNING));
    fields.put("queued", outbox.size());
    fields.put("dropped", outbox.dropped());
    return JsonPayloads.of(fields);
  }

  private List<String> holding(Severity severity) {
    FindingLog findings = log;
    return (findings == null ? Collections.<Finding>emptyList() : findings.holding())
        .stream()
            .filter(finding -> finding.code().severity() == severity)
            .map(finding -> finding.code().name())
            .collect(Collectors.toList());
  }

  private Map<String, Object> guide(GuideView view) {
    Completeness state = view.completeness();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("complete", state.isComplete());
    fields.put("declared", state.declared());
    fields.put("missing", state.missing());
    changedAt.ifPresent(
        time -> fields.put("changed", time.truncatedTo(ChronoUnit.SECONDS).toString()));
    return fields;
  }
}
