package org.airguide.ipdc;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.http.WebAddress;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.web.Body;
import org.airguide.ipdc.web.Keys;

/**
 * Asks a repair access point for the containers that the broadcast fails to bring (TS 102 471 G.2).
 */
final class Repairer implements Subscription {
  private final Workbench bench;
  private final Feed feed;
  private final Asker asker;

  /** The versions that the server has sent, so that one that is refused is not fetched for ever. */
  private final Set<Integer> fetched = new HashSet<>();

  private List<WebAddress> addresses = Collections.emptyList();
  private boolean underWay;

  Repairer(Workbench bench, Feed feed) {
    this.bench = bench;
    this.feed = feed;
    this.asker = new Asker(bench);
  }

  void use(List<WebAddress> accessPoint) {
    addresses = accessPoint;
  }

  /**
   * Starts once the broadcast has brought nothing for a while, and goes on until nothing is
   * lacking.
   *
   * @param last whether the broadcast has ended
   */
  void update(boolean last, Optional<Listed> listedInit) {
    underWay |= last;
    if (addresses.isEmpty()
        || !asker.isDue()
        || !bench.mayAsk(feed.live)
        || (!underWay
            && bench.clock.elapsedMillis() - feed.movedAt() < bench.settings.repairAfterMillis)) {
      return;
    }
    List<Listed> lacking =
        feed.hasInit()
            ? feed.lacking()
            : Collections.singletonList(listedInit.orElseGet(this::unlistedInit));
    fetched.retainAll(lacking.stream().map(one -> one.fingerprint).collect(Collectors.toSet()));
    Optional<Listed> next =
        lacking.stream().filter(one -> !fetched.contains(one.fingerprint)).findFirst();
    underWay = next.isPresent();
    next.ifPresent(this::fetch);
  }

  @Override
  public void close() {
    asker.close();
  }

  /** One at a time, since an answer's parts do not say which container each is. */
  private void fetch(Listed one) {
    Keys query =
        new Keys(Keys.CONTAINER)
            .add(
                Keys.CONTAINER_ID,
                one.address.entry().location().orElse(Container.CONTEXT + one.id))
            .add(Keys.CONTAINER_ENCODING, "GZip");
    asker.ask(
        addresses,
        query,
        answer -> feed.take(one, Body.of(answer, bench.settings.maxObject).get(0).source),
        () -> {
          fetched.add(one.fingerprint);
          asker.restFor(0);
        },
        (where, cause) -> {
          // The server may lack this one alone, so the others get their turn first.
          if (cause.contains("status 404") && !one.isInit()) {
            fetched.add(one.fingerprint);
            asker.restFor(0);
          }
          bench.findings.report(
              IpdcFinding.QUERY, where, "container " + one.id + " is not repaired: " + cause);
        });
  }

  private Listed unlistedInit() {
    FileEntry entry =
        new FileEntry(
            BigInteger.ZERO,
            Collections.singletonMap("Content-Location", Container.CONTEXT + Container.INIT_ID));
    return Listed.of(
            ObjectAddress.inSession(feed.session.orElseThrow(IllegalStateException::new), entry))
        .orElseThrow(IllegalStateException::new);
  }
}
