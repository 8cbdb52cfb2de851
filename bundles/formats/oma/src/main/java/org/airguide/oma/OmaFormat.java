package org.airguide.oma;

import java.io.IOException;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.model.Fragment;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.xml.SpareXmlReader;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.http.InteractionServices;
import org.airguide.oma.sgdd.SgddMetadata;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** The OMA BCAST Service Guide as a format, and the discovery of its default entry point. */
@Component(configurationPid = "org.airguide.oma")
public final class OmaFormat implements GuideFormat, Discovery {
  private final Findings findings;
  private final OmaSettings settings;
  private final InteractionServices services = new InteractionServices();

  private final SpareXmlReader xml = new SpareXmlReader();

  @Activate
  public OmaFormat(@Reference Findings findings, Map<String, Object> settings) {
    this.findings = findings;
    this.settings = new OmaSettings(settings, findings);
  }

  // Without these it reads the air alone.
  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setClient(HttpClient service) {
    services.client.set(service);
  }

  void unsetClient(HttpClient service) {
    services.client.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setRepair(FileRepair service) {
    services.repair.set(service);
  }

  void unsetRepair(FileRepair service) {
    services.repair.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setClock(ReceiverClock service) {
    services.clock.set(service);
  }

  void unsetClock(ReceiverClock service) {
    services.clock.unset(service);
  }

  @Override
  public String name() {
    return "oma";
  }

  @Override
  public FormatReception start(Receiver receiver, GuideSink sink, GuideFilter filter) {
    return new OmaReception(receiver, sink, filter, settings, services, findings);
  }

  @Override
  public boolean isSearching() {
    return !settings.dnsDomain.isEmpty();
  }

  @Override
  public Subscription start(Receiver receiver, Announcements announcements) {
    return settings
        .defaultEntryPoint
        .map(flow -> announcements.entryPoint(EntryPoint.at(Session.anyOn(flow))))
        .orElse(() -> {});
  }

  @Override
  public Fragment decode(FragmentRecord record) throws IOException {
    return xml.lend(reader -> FragmentTypes.decode(record, reader));
  }

  @Override
  public DescriptorMetadata decodePreamble(String origin, byte[] bytes) throws IOException {
    // Its faults were reported when it arrived.
    return new SgddMetadata(origin, new XmlReader().document(bytes), fault -> {});
  }
}
