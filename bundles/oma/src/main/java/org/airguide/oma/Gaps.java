package org.airguide.oma;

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
import org.airguide.wire.Form;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Ntp;
import org.airguide.wire.Text;

/**
 * Fetches the fragments of one origin that the carousel has failed to bring in time (OMA SG
 * 5.4.3.4, and the draft's 5.5.1.2). Their ids wait in the store, and each is checked again just
 * before it is asked for. It is for the worker alone.
 */
final class Gaps {
  private static final int MAX_GAPS = 2 * Plan.MAX_UNITS;
  private static final int MAX_SERVERS = 8;
  private static final int LISTS_PER_TASK = 64;
  private static final int MOST_TRIES = 5;
  private static final long RETRY_MILLIS = 600_000;

  /** However lively the carousel is, a fragment waits no longer than so many times the patience. */
  private static final int MOST_PATIENCE = 15;

  private final Interaction channel;
  private final Errand errand;
  private final PreviewPictures pictures;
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

  Gaps(Interaction channel, String origin) {
    this.channel = channel;
    this.origin = origin;
    errand = new Errand(channel, this::tick);
    pictures = new PreviewPictures(channel, origin, this::tick);
  }

  /**
   * Notes what a descriptor lacks.
   *
   * @param from its server, if it came from one
   */
  void add(Descriptor descriptor, Optional<WebAddress> from) throws IOException {
    List<Gap> added = new ArrayList<>();
    List<Gap> outdated =
        gaps.stream()
            .filter(
                gap ->
                    gap.descriptor.equals(descriptor.id)
                        && (from.isPresent() || gap.failed || gap.refusals > 0))
            .collect(Collectors.toList());
    channel.intake.atomically(
        changes -> {
          for (Gap gap : outdated) {
            gaps.remove(gap);
            changes.unpark(gap.ticket);
          }
          Map<List<String>, List<WebAddress>> known = new HashMap<>();
          for (DeclaredUnit unit : descriptor.lacking) {
            List<WebAddress> servers =
                known.computeIfAbsent(
                    descriptor.servers.isEmpty() ? unit.servers : descriptor.servers,
                    urls -> addresses(urls, from, descriptor, true));
            if (!servers.isEmpty() || !channel.serversOf(origin).isEmpty()) {
              for (byte[] ids : unit.idLists) {
                Gap gap = new Gap(descriptor.id, servers, descriptor.published);
                gap.ticket = changes.park(ids);
                gap.urgent = from.isPresent() || unit.isOffAir();
                added.add(gap);
              }
            }
          }
          added.forEach(this::enter);
          while (gaps.size() > MAX_GAPS) {
            changes.unpark(gaps.pop().ticket);
          }
        });
    lastPublished = descriptor.published;
    descriptor.units.stream()
        .map(unit -> descriptor.servers.isEmpty() ? unit.servers : descriptor.servers)
        .filter(urls -> !urls.isEmpty())
        .findFirst()
        .ifPresent(urls -> lastServers = addresses(urls, from, descriptor, false));
    descriptor.forgetIds();
  }

  /** Notes a fragment whose partial update did not fit. A descriptor may not have told of it. */
  void addStale(String id) {
    if (stale.size() < IdLists.MOST_IN_ONE && !channel.serversOf(origin).isEmpty()) {
      stale.add(id);
    }
  }

  /** Notes a fragment that a notification names, which is asked for without waiting. */
  void addNamed(String id) {
    if (named.size() < IdLists.MOST_IN_ONE) {
      named.add(id);
    }
  }

  /** Notes that the carousel has brought something new, so that more may follow. */
  void heard(boolean recorded) {
    heardMillis = channel.network.elapsedMillis();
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
    pictures.lookAgain();
  }

  /** Takes over from an origin that has turned out to be this one. */
  void adopt(Gaps other) {
    gaps.addAll(other.gaps);
    playing |= other.playing;
    other.close();
  }

  void tick() {
    try {
      if (!playing && errand.isFree() && !askNext() && isQuiet(heardMillis)) {
        pictures.tick();
      }
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  /** Ends it, and frees the store of its ids. */
  void drop() throws IOException {
    close();
    channel.intake.atomically(
        changes -> {
          for (Gap gap : gaps) {
            changes.unpark(gap.ticket);
          }
        });
  }

  void close() {
    errand.close();
    pictures.close();
  }

  private void enter(Gap gap) {
    gap.sinceMillis = channel.network.elapsedMillis();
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
      channel.intake.atomically(
          changes -> gap.ticket = changes.park(IdLists.pack(new ArrayList<>(stale))));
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
      channel.intake.atomically(
          changes -> {
            Optional<byte[]> packed = changes.unpark(due.get().ticket);
            if (packed.isPresent()) {
              ids.addAll(IdLists.unpack(packed.get()));
            }
          });
      if (ask(due.get(), lacking(ids), false)) {
        return true;
      }
    }
    channel.receiver.execute(this::tick);
    return true;
  }

  private boolean isDue(Gap gap) {
    long now = channel.network.elapsedMillis();
    return now >= gap.notBefore
        && (gap.urgent
            || isQuiet(Math.max(heardMillis, gap.sinceMillis))
            || now - gap.sinceMillis >= MOST_PATIENCE * channel.bench.settings.patienceMillis);
  }

  private boolean isQuiet(long since) {
    return channel.network.elapsedMillis() - since >= channel.bench.settings.patienceMillis;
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
    Form form = gap.published ? new Form().add("type", "sgdu") : new Form();
    ids.forEach(id -> form.add("fragmentID", id));
    channel
        .intake
        .now()
        .filter(now -> later)
        .ifPresent(now -> form.add("validFrom", Ntp.seconds(now)));
    errand.fetch(
        Request.form(server, form.toString()).withLimit(channel.bench.settings.maxObject),
        response -> take(response, gap, ids, later),
        () -> {
          turn++;
          gap.failed = true;
          if (++failuresInARow % all.size() != 0) {
            errand.resume();
          }
          putBack(gap, ids);
        });
    return true;
  }

  private void take(Response response, Gap gap, List<String> asked, boolean later)
      throws IOException {
    WebAnswer answer = new WebAnswer(channel, origin, response, null);
    // The draft has no status codes, so its servers can say only in this way that they have none.
    if (response.status() != 404 && answer.read(true) != WebAnswer.Kind.GUIDE) {
      throw new MalformedException(answer.fault());
    }
    errand.succeeded();
    failuresInARow = 0;
    List<String> left = lacking(asked);
    if (left.size() < asked.size()) {
      ask(gap, left, later);
    } else if (gap.published
        && !later
        && response.status() == 200
        && channel.intake.now().isPresent()) {
      ask(gap, left, true);
    } else {
      channel.bench.findings.report(
          OmaFinding.NOT_SERVED,
          response.address().toString(),
          "it does not give "
              + Text.excerpt(left.get(0))
              + (left.size() == 1 ? "" : " and " + (left.size() - 1) + " more")
              + " as declared");
      gap.notBefore = channel.network.elapsedMillis() + (RETRY_MILLIS << gap.refusals);
      if (++gap.refusals < MOST_TRIES) {
        putBack(gap, left);
      }
    }
  }

  private void putBack(Gap gap, List<String> ids) {
    try {
      channel.intake.atomically(changes -> gap.ticket = changes.park(IdLists.pack(ids)));
      gaps.add(gap);
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private List<String> lacking(List<String> ids) throws IOException {
    List<String> left = new ArrayList<>();
    channel.intake.atomically(
        changes -> {
          for (String id : ids) {
            if (changes.lacks(new Key(origin, id))) {
              left.add(id);
            }
          }
        });
    return left;
  }

  /** A descriptor's own server stands in where it names none, and after those that it does. */
  private List<WebAddress> addresses(
      List<String> urls, Optional<WebAddress> from, Descriptor descriptor, boolean reports) {
    List<WebAddress> servers = new ArrayList<>();
    for (String url : urls.subList(0, Math.min(urls.size(), MAX_SERVERS))) {
      try {
        servers.add(from.isPresent() ? from.get().resolve(url) : WebAddress.fromAir(url));
      } catch (IllegalArgumentException e) {
        if (!reports) {
          continue;
        }
        channel.bench.findings.report(
            OmaFinding.BAD_DECLARATION,
            descriptor.source.toString(),
            "a server is left out: " + Text.excerpt(String.valueOf(e.getMessage())));
      }
    }
    from.ifPresent(servers::add);
    return servers;
  }
}
