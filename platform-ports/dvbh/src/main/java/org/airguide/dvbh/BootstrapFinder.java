package org.airguide.dvbh;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.base.port.EntryPointPublisher;

/**
 * Leads the guide to the ESG bootstrap session, which every IP platform has at a well-known address
 * (TS 102 471 9.2.1). IPv4's is published while there is a tuner. That opens the tuner, which then
 * listens for IPv6's too, in each scope, and those are published once they are heard.
 */
public final class BootstrapFinder implements Discovery {
  private static final int PORT = 9214;

  static final Flow IPV4 = new Flow(null, Flow.address("224.0.23.14"), PORT);

  static final Set<Flow> IPV6 =
      Collections.unmodifiableSet(
          Stream.of("ff02", "ff04", "ff05", "ff08", "ff0e")
              .map(scope -> new Flow(null, Flow.address(scope + "::12d"), PORT))
              .collect(Collectors.<Flow>toSet()));

  private final Receiver receiver;
  private final EntryPointPublisher published;
  private final Set<Flow> heard = ConcurrentHashMap.newKeySet();
  private volatile boolean live;

  public BootstrapFinder(Receiver receiver) {
    this.receiver = receiver;
    this.published = new EntryPointPublisher(receiver, () -> () -> {});
  }

  /** Says whether there is a tuner to look with. */
  public void setLive(boolean wanted) {
    live = wanted;
    receiver.execute(this::publish);
  }

  /** Is shown the flow of each datagram that the tuner brings. */
  public void heard(Flow flow) {
    if (flow.port() == PORT
        && IPV6.contains(flow.fromAnySource())
        && heard.add(flow.fromAnySource())) {
      receiver.execute(this::publish);
    }
  }

  /** A guide that has been told where to start is left to that. */
  @Override
  public Subscription start(Receiver unused, Announcements announcements) {
    return announcements.isConfigured() ? () -> {} : published.to(announcements);
  }

  @Override
  public boolean isSearching() {
    return live;
  }

  private void publish() {
    Set<EntryPoint> entryPoints = new LinkedHashSet<>();
    if (live) {
      Stream.concat(Stream.of(IPV4), heard.stream())
          .forEach(flow -> entryPoints.add(EntryPoint.at(Session.anyOn(flow)).tentative()));
    }
    published.set(entryPoints);
  }
}
