package org.airguide.interactivity;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptySet;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Interactivity;
import org.airguide.base.text.UntrustedText;

/**
 * Keeps open the sessions of the interactivity that is wanted in one origin, and asks its servers
 * for what they have not brought. It is for the ticking thread alone.
 */
final class MediaSessions implements Subscription {
  private static final int MAX_SESSIONS = 32;
  private static final long REFRESH_MILLIS = 300_000;
  private static final long EAGER_MILLIS = 30_000;

  final MediaCollector collector;
  private final Receiver receiver;
  private final InteractivitySettings settings;
  private final Findings findings;
  private final Map<String, Pull> pulls = new HashMap<>();
  private List<Subscription> open = emptyList();
  private List<SessionRequest> requests = emptyList();
  private Set<Object> awaited = emptySet();

  /** The requests to one URL. */
  private static final class Pull {
    Subscription request = () -> {};
    long since;
    long askedAt = Long.MIN_VALUE / 2;
  }

  MediaSessions(
      MediaCollector collector,
      Receiver receiver,
      InteractivitySettings settings,
      Findings findings) {
    this.collector = collector;
    this.receiver = receiver;
    this.settings = settings;
    this.findings = findings;
  }

  /**
   * Only a new subscription is offered what an earlier one declined, so it subscribes anew for each
   * new need.
   */
  void listen(Map<Interactivity, List<SessionRequest>> wanted) {
    collector.wanted = document -> wanted.keySet().stream().anyMatch(document::belongsTo);
    List<MediaObjectSet> sets = collector.awaited().collect(toList());
    Set<Object> needs = new HashSet<>(sets);
    wanted.keySet().forEach(fragment -> needs.add(fragment.mediaGroup()));
    List<SessionRequest> next =
        wanted.values().stream()
            .flatMap(List::stream)
            .distinct()
            .limit(MAX_SESSIONS)
            .collect(toList());
    if (!next.equals(requests) || !awaited.containsAll(needs)) {
      List<Subscription> old = open;
      open =
          next.stream()
              .map(request -> receiver.subscribe(withFiles(request, sets), collector))
              .collect(toList());
      old.forEach(Subscription::close);
    }
    requests = next;
    awaited = needs;
  }

  /**
   * Asks a fragment's server, if it has one: at once if nothing is broadcast, and else when the
   * broadcast has been given its time.
   *
   * @param lacks whether a document or its media are missing, or the next document is due
   */
  void pull(HttpClient client, Interactivity fragment, boolean onAir, boolean lacks, long now) {
    Optional<String> url = urlOf(fragment);
    if (!url.isPresent()) {
      return;
    }
    Pull pull = pulls.get(url.get());
    if (pull == null || (onAir && !lacks)) {
      pull = pulls.computeIfAbsent(url.get(), any -> new Pull());
      pull.since = now;
    }
    if ((onAir && (!lacks || now - pull.since < settings.timeoutMillis))
        || now - pull.askedAt < (lacks ? EAGER_MILLIS : REFRESH_MILLIS)) {
      return;
    }
    pull.askedAt = now;
    pull.request.close();
    try {
      Request request =
          Request.get(WebAddress.fromAir(url.get()))
              .withLimit(settings.maxSet + MediaDocument.MAX_BYTES)
              .withAttempts(2);
      pull.request = client.fetch(request, receiver::execute, outcome(url.get()));
    } catch (IllegalArgumentException e) {
      findings.report(
          InteractivityFinding.UNREACHABLE,
          fragment.key().toString(),
          UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
  }

  /** Ends the requests for fragments other than these. */
  void retain(Collection<Interactivity> fragments) {
    Set<String> urls =
        fragments.stream().map(fragment -> urlOf(fragment).orElse("")).collect(toSet());
    pulls.forEach(
        (url, pull) -> {
          if (!urls.contains(url)) {
            pull.request.close();
          }
        });
    pulls.keySet().retainAll(urls);
  }

  @Override
  public void close() {
    open.forEach(Subscription::close);
    retain(emptyList());
  }

  private static Optional<String> urlOf(Interactivity fragment) {
    return fragment
        .element()
        .child("InteractiveDelivery")
        .flatMap(delivery -> delivery.value("interactivityMediaURL"));
  }

  private static SessionRequest withFiles(SessionRequest request, List<MediaObjectSet> sets) {
    List<FileEntry> files = new ArrayList<>(request.files());
    sets.forEach(set -> set.file.ifPresent(files::add));
    return request.hasFileTable() ? request : SessionRequest.alc(request.session(), files);
  }

  private Outcome<Response> outcome(String url) {
    return new Outcome<Response>() {
      @Override
      public void succeeded(Response response) {
        try {
          if (response.status() == 200) {
            collector.take(response);
          } else if (response.status() != 204) {
            throw new IOException("it answers with status " + response.status());
          }
        } catch (IOException e) {
          findings.report(InteractivityFinding.UNREACHABLE, url, String.valueOf(e.getMessage()));
        }
      }

      @Override
      public void failed(HttpFailure failure) {
        if (failure.kind() != HttpFailure.Kind.OFFLINE) {
          findings.report(
              InteractivityFinding.UNREACHABLE, url, String.valueOf(failure.getMessage()));
        }
      }
    };
  }
}
