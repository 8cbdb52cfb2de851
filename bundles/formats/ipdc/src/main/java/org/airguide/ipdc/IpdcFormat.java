package org.airguide.ipdc;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.http.HttpClient;
import org.airguide.api.model.Fragment;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.xml.SpareXmlReader;
import org.airguide.ipdc.model.EsgTypes;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** The DVB-IPDC ESG as a format, and the discovery of its bootstrap session. */
@Component(configurationPid = IpdcSettings.PID)
public final class IpdcFormat implements GuideFormat, Discovery {
  private final Findings findings;
  private final ReceiverClock clock;
  private final Optional<HttpClient> client;
  private final IpdcSettings settings;
  private final AtomicReference<@Nullable HostLocation> host = new AtomicReference<>();
  private final SpareXmlReader xml = new SpareXmlReader();
  private @Nullable EntryPointPublisher referrals;

  /** Without a client, it takes only what is broadcast. */
  @Activate
  public IpdcFormat(
      @Reference Findings findings,
      @Reference ReceiverClock clock,
      @Reference(
              cardinality = ReferenceCardinality.OPTIONAL,
              policyOption = ReferencePolicyOption.GREEDY)
          @Nullable HttpClient client,
      Map<String, Object> settings) {
    this.findings = findings;
    this.clock = clock;
    this.client = Optional.ofNullable(client);
    this.settings = new IpdcSettings(settings, findings);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  public void setLocation(HostLocation location) {
    host.set(location);
  }

  void unsetLocation(HostLocation location) {
    host.compareAndSet(location, null);
  }

  @Override
  public String name() {
    return "ipdc";
  }

  @Override
  public FormatReception start(Receiver receiver, GuideSink sink, GuideFilter filter) {
    return new IpdcReception(
        (listener, answered) ->
            new IpdcContext(
                receiver, sink, filter, clock, client, settings, findings, listener, answered),
        this::location,
        referrals(receiver));
  }

  @Override
  public boolean isSearching() {
    return false;
  }

  @Override
  public Subscription start(Receiver receiver, Announcements announcements) {
    Subscription referred = referrals(receiver).to(announcements);
    Subscription own =
        settings
            .bootstrap
            .map(flow -> announcements.entryPoint(EntryPoint.at(Session.anyOn(flow)).tentative()))
            .orElse(() -> {});
    return () -> {
      own.close();
      referred.close();
    };
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return xml.lend(reader -> EsgTypes.decode(record, reader));
  }

  private synchronized EntryPointPublisher referrals(Receiver receiver) {
    if (referrals == null) {
      referrals = new EntryPointPublisher(receiver, () -> () -> {});
    }
    return referrals;
  }

  private Location location() {
    try {
      return Optional.ofNullable(host.get()).map(HostLocation::now).orElse(Location.UNKNOWN);
    } catch (RuntimeException reportedByTheGuide) {
      return Location.UNKNOWN;
    }
  }
}
