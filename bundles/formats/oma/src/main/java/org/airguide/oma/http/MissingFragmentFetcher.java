package org.airguide.oma.http;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.oma.OmaFinding;
import org.airguide.oma.SessionPlanner;
import org.airguide.oma.sgdd.DeclaredIdLists;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgduDeclaration;

/**
 * Fetches the fragments of one origin that the carousel has failed to bring in time (OMA SG
 * 5.4.3.4, and the draft's 5.5.1.2). Their ids wait in the store, and each is checked again just
 * before it is asked for. It is for the worker alone.
 */
public final class MissingFragmentFetcher {
  private static final int MAX_GAPS = 2 * SessionPlanner.MAX_UNITS;
  private static final int MAX_SERVERS = 8;
  private static final int LISTS_PER_TASK = 64;
  private static final int MOST_TRIES = 5;
  private static final long RETRY_MILLIS = 600_000;

  /** However lively the carousel is, a fragment waits no longer than so many times the patience. */
  private static final int MAX_WAIT_FACTOR = 15;

  private final InteractionChannel channel;
  private final RetryingRequest request;
  private final PreviewPictureFetcher fetcher;
  private final Deque<Gap> gaps = new ArrayDeque<>();
  private final Set<String> stale = new LinkedHashSet<>();
  private final String origin;
  private final Set<String> named = new LinkedHashSet<>();
  private List<WebAddress> lastServers = Collections.emptyList();
  private boolean lastPublished;
  private long heardMillis = Long.MIN_VALUE / 2;
  private boolean playing;

  /** Counts failures, so that all gaps move on to the next server together. */
  private int turn;

  private int failuresInARow;

  /** Some ids of one unit. */
  private static final class Gap {
    final String descriptor;
    final List<WebAddress> servers;
    final boolean published;
    long ticket;
    long sinceMillis;
    boolean urgent;
    long notBefore = Long.MIN_VALUE;
    boolean failed;
    int refusals;

    Gap(String descriptor, List<WebAddress> servers, boolean published) {
      this.descriptor = descriptor;
      this.servers = servers;
      this.published = published;
    }
  }

  MissingFragmentFetcher(InteractionChannel channel, String origin) {
    this.channel = channel;
    this.origin = origin;
    request = new RetryingRequest(channel, this::tick);
    fetcher = new PreviewPictureFetcher(channel, origin, this::tick);
  }

  /**
   * Notes what a descriptor lacks.
   *
   * @param from its server, if it came from one
   */
  void add(Sgdd sgdd, Optional<WebAddress> from) throws IOException {
    List<Gap> added = new ArrayList<>();
    List<Gap> outdated =
        gaps.stream()
            .filter(
                gap ->
                    gap.descriptor.equals(sgdd.id)
                        && (from.isPresent() || gap.failed || gap.refusals > 0))
            .collect(Collectors.toList());
    for (Gap gap : outdated) {
      gaps.remove(gap);
      channel.sink.takeDeferred(gap.ticket);
    }
    Map<List<String>, List<WebAddress>> known = new HashMap<>();
    for (SgduDeclaration declaration : sgdd.lacking) {
      List<WebAddress> servers =
          known.computeIfAbsent(
              sgdd.servers.isEmpty() ? declaration.servers : sgdd.servers,
              urls -> addresses(urls, from, sgdd, true));
      if (!servers.isEmpty() || !channel.serversOf(origin).isEmpty()) {
        for (byte[] ids : declaration.idLists) {
          Gap gap = new Gap(sgdd.id, servers, sgdd.published);
          gap.ticket = channel.sink.defer(ids);
          gap.urgent = from.isPresent() || declaration.isOffAir();
          added.add(gap);
        }
      }
    }
    added.forEach(this::enter);
    while (gaps.size() > MAX_GAPS) {
      channel.sink.takeDeferred(gaps.pop().ticket);
    }
    lastPublished = sgdd.published;
    sgdd.units.stream()
        .map(declaration -> sgdd.servers.isEmpty() ? declaration.servers : sgdd.servers)
        .filter(urls -> !urls.isEmpty())
        .findFirst()
        .ifPresent(urls -> lastServers = addresses(urls, from, sgdd, false));
    sgdd.forgetIds();
  }

  /** Notes a fragment whose partial update did not fit. A descriptor may not have told of it. */
  void addStale(String id) {
    if (stale.size() < DeclaredIdLists.MOST_IN_ONE && !channel.serversOf(origin).isEmpty()) {
      stale.add(id);
    }
  }

  /** Notes a fragment that a notification names, which is asked for without waiting. */
  public void addNamed(String id) {
    if (named.size() < DeclaredIdLists.MOST_IN_ONE) {
      named.add(id);
    }
  }

  /** Notes that the carousel has brought something new, so that more may follow. */
  void heard(boolean recorded) {
    heardMillis = channel.services.elapsedMillis();
    playing = recorded;
  }

  /** A recording brings no more after its end. */
  void played() {
    if (playing) {
      playing = false;
      heardMillis = Long.MIN_VALUE / 2;
      gaps.forEach(gap -> gap.urgent = true);
    }
  }

  void previewChanged() {
    fetcher.lookAgain();
  }

  /** Takes over from an origin that has turned out to be this one. */
  void adopt(MissingFragmentFetcher other) {
    gaps.addAll(other.gaps);
    playing |= other.playing;
    other.close();
  }

  void tick() {
    try {
      if (!playing && request.isFree() && !askNext() && isQuiet(heardMillis)) {
        fetcher.tick();
      }
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  /** Ends it, and frees the store of its ids. */
  void drop() throws IOException {
    close();
    for (Gap gap : gaps) {
      channel.sink.takeDeferred(gap.ticket);
    }
  }

  void close() {
    request.close();
    fetcher.close();
  }

  private void enter(Gap gap) {
    gap.sinceMillis = channel.services.elapsedMillis();
    gaps.add(gap);
  }

  /** Tells whether there was anything to do. */
  private boolean askNext() throws IOException {
    if (!named.isEmpty()) {
      List<String> ids = new ArrayList<>(named);
      named.clear();
      if (ask(new Gap("", lastServers, lastPublished), ids, false)) {
        return true;
      }
    }
    if (!stale.isEmpty() && gaps.stream().noneMatch(gap -> gap.descriptor.isEmpty())) {
      Gap gap = new Gap("", Collections.emptyList(), false);
      gap.ticket = channel.sink.defer(DeclaredIdLists.pack(new ArrayList<>(stale)));
      stale.clear();
      enter(gap);
    }
    for (int i = 0; i < LISTS_PER_TASK; i++) {
      Optional<Gap> due = gaps.stream().filter(this::isDue).findFirst();
      if (!due.isPresent()) {
        return false;
      }
      gaps.remove(due.get());
      List<String> ids = new ArrayList<>();
      Optional<byte[]> packed = channel.sink.takeDeferred(due.get().ticket);
      if (packed.isPresent()) {
        ids.addAll(DeclaredIdLists.unpack(packed.get()));
      }
      if (ask(due.get(), lacking(ids), false)) {
        return true;
      }
    }
    channel.receiver.execute(this::tick);
    return true;
  }

  private boolean isDue(Gap gap) {
    long now = channel.services.elapsedMillis();
    return now >= gap.notBefore
        && (gap.urgent
            || isQuiet(Math.max(heardMillis, gap.sinceMillis))
            || now - gap.sinceMillis >= MAX_WAIT_FACTOR * channel.context.settings.timeoutMillis);
  }

  private boolean isQuiet(long since) {
    return channel.services.elapsedMillis() - since >= channel.context.settings.timeoutMillis;
  }

  /**
   * Tells whether it has asked.
   *
   * @param later whether to ask for versions that are not yet valid, which a server otherwise keeps
   *     back
   */
  private boolean ask(Gap gap, List<String> ids, boolean later) {
    Set<WebAddress> all = new LinkedHashSet<>(gap.servers);
    all.addAll(channel.serversOf(origin));
    if (ids.isEmpty() || all.isEmpty()) {
      return false;
    }
    WebAddress server = new ArrayList<>(all).get((turn + gap.refusals) % all.size());
    FormEncoding encoding =
        gap.published ? new FormEncoding().add("type", "sgdu") : new FormEncoding();
    ids.forEach(id -> encoding.add("fragmentID", id));
    channel
        .sink
        .now()
        .filter(now -> later)
        .ifPresent(now -> encoding.add("validFrom", NtpTime.seconds(now)));
    request.fetch(
        Request.form(server, encoding.toString()).withLimit(channel.context.settings.maxObject),
        response -> take(response, gap, ids, later),
        () -> {
          turn++;
          gap.failed = true;
          if (++failuresInARow % all.size() != 0) {
            request.resume();
          }
          putBack(gap, ids);
        });
    return true;
  }

  private void take(Response response, Gap gap, List<String> asked, boolean later)
      throws IOException {
    SgResponseReader reader = new SgResponseReader(channel, origin, response, null);
    // The draft has no status codes, so its servers can say only in this way that they have none.
    if (response.status() != 404 && reader.read(true) != SgResponseReader.Kind.GUIDE) {
      throw new MalformedException(reader.fault());
    }
    request.succeeded();
    failuresInARow = 0;
    List<String> left = lacking(asked);
    if (left.size() < asked.size()) {
      ask(gap, left, later);
    } else if (gap.published
        && !later
        && response.status() == 200
        && channel.sink.now().isPresent()) {
      ask(gap, left, true);
    } else {
      channel.context.findings.report(
          OmaFinding.NOT_SERVED,
          response.address().toString(),
          "it does not give "
              + UntrustedText.excerpt(left.get(0))
              + (left.size() == 1 ? "" : " and " + (left.size() - 1) + " more")
              + " as declared");
      gap.notBefore = channel.services.elapsedMillis() + (RETRY_MILLIS << gap.refusals);
      if (++gap.refusals < MOST_TRIES) {
        putBack(gap, left);
      }
    }
  }

  private void putBack(Gap gap, List<String> ids) {
    try {
      gap.ticket = channel.sink.defer(DeclaredIdLists.pack(ids));
      gaps.add(gap);
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private List<String> lacking(List<String> ids) throws IOException {
    List<String> left = new ArrayList<>();
    for (String id : ids) {
      if (channel.context.versioned.lacks(new Key(origin, id))) {
        left.add(id);
      }
    }
    return left;
  }

  /** A descriptor's own server stands in where it names none, and after those that it does. */
  private List<WebAddress> addresses(
      List<String> urls, Optional<WebAddress> from, Sgdd sgdd, boolean reports) {
    List<WebAddress> servers = new ArrayList<>();
    for (String url : urls.subList(0, Math.min(urls.size(), MAX_SERVERS))) {
      try {
        servers.add(from.isPresent() ? from.get().resolve(url) : WebAddress.fromAir(url));
      } catch (IllegalArgumentException e) {
        if (!reports) {
          continue;
        }
        channel.context.findings.report(
            OmaFinding.BAD_DECLARATION,
            sgdd.source.toString(),
            "a server is left out: " + UntrustedText.excerpt(String.valueOf(e.getMessage())));
      }
    }
    from.ifPresent(servers::add);
    return servers;
  }
}
