package org.airguide.ipdc.http;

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
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.broadcast.BroadcastEsg;
import org.airguide.ipdc.broadcast.ListedContainer;
import org.airguide.ipdc.container.EsgContainer;

/**
 * Asks a repair access point for the containers that the broadcast fails to bring (TS 102 471 G.2).
 */
public final class ContainerRepairer implements Subscription {
  private final IpdcContext context;
  private final BroadcastEsg esg;
  private final AccessPointClient client;

  /** The versions that the server has sent, so that one that is refused is not fetched for ever. */
  private final Set<Integer> fetched = new HashSet<>();

  private List<WebAddress> addresses = Collections.emptyList();
  private boolean underWay;

  public ContainerRepairer(IpdcContext context, BroadcastEsg esg) {
    this.context = context;
    this.esg = esg;
    this.client = new AccessPointClient(context);
  }

  public void use(List<WebAddress> accessPoint) {
    addresses = accessPoint;
  }

  /**
   * Starts once the broadcast has brought nothing for a while, and goes on until nothing is
   * lacking.
   *
   * @param last whether the broadcast has ended
   */
  public void update(boolean last, Optional<ListedContainer> listedInit) {
    underWay |= last;
    if (addresses.isEmpty()
        || !client.schedule.isDue()
        || !context.mayAsk(esg.live)
        || (!underWay
            && context.clock.elapsedMillis() - esg.movedAt()
                < context.settings.repairAfterMillis)) {
      return;
    }
    List<ListedContainer> lacking =
        esg.hasInit()
            ? esg.lacking()
            : Collections.singletonList(listedInit.orElseGet(this::unlistedInit));
    fetched.retainAll(lacking.stream().map(one -> one.fingerprint).collect(Collectors.toSet()));
    Optional<ListedContainer> next =
        lacking.stream().filter(one -> !fetched.contains(one.fingerprint)).findFirst();
    underWay = next.isPresent();
    next.ifPresent(this::fetch);
  }

  @Override
  public void close() {
    client.close();
  }

  /** One at a time, since an answer's parts do not say which container each is. */
  private void fetch(ListedContainer one) {
    EsgQueryKeys query =
        new EsgQueryKeys(EsgQueryKeys.CONTAINER)
            .add(
                EsgQueryKeys.CONTAINER_ID,
                one.address.entry().location().orElse(EsgContainer.CONTEXT + one.id))
            .add(EsgQueryKeys.CONTAINER_ENCODING, "GZip");
    client.ask(
        addresses,
        query,
        answer -> esg.take(one, ResponseBody.of(answer, context.settings.maxObject).get(0).source),
        () -> {
          fetched.add(one.fingerprint);
          client.restFor(0);
        },
        (where, cause) -> {
          // The server may lack this one alone, so the others get their turn first.
          if (cause.contains("status 404") && !one.isInit()) {
            fetched.add(one.fingerprint);
            client.restFor(0);
          }
          context.findings.report(
              IpdcFinding.QUERY, where, "container " + one.id + " is not repaired: " + cause);
        });
  }

  private ListedContainer unlistedInit() {
    FileEntry entry =
        new FileEntry(
            BigInteger.ZERO,
            Collections.singletonMap(
                "Content-Location", EsgContainer.CONTEXT + EsgContainer.INIT_ID));
    return ListedContainer.of(
            ObjectAddress.inSession(esg.session.orElseThrow(IllegalStateException::new), entry))
        .orElseThrow(IllegalStateException::new);
  }
}
