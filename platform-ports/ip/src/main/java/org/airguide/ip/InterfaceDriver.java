package org.airguide.ip;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.WithdrawnException;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.LastingFinding;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * The driver for a tuner or modem that delivers IP on a network interface, and that the host sets
 * up. Each factory configuration makes one.
 */
@Component(
    configurationPid = "org.airguide.ip.modem",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class InterfaceDriver implements ModemDriver {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(InterfaceDriver.class, "org.airguide.ip.modem");

  private final Findings findings;
  private final IpSettings settings;
  private final String bearer;
  private final LastingFinding noInterface;

  @Activate
  public InterfaceDriver(@Reference Findings findings, Map<String, Object> properties) {
    SettingValues values = DECLARED.read(properties, findings).usable();
    this.findings = findings;
    this.settings = new IpSettings(values);
    this.bearer = values.text("bearer");
    this.noInterface = HostNetwork.absence(findings, "the " + bearer + " interface driver");
  }

  @Deactivate
  void deactivate() {
    noInterface.clear();
  }

  @Override
  public String name() {
    return "interface";
  }

  @Override
  public String bearer() {
    return bearer;
  }

  @Override
  public Set<Ability> abilities() {
    return EnumSet.of(Ability.FILTER);
  }

  @Override
  public Modem open(Modem.Sink sink) throws IOException {
    NetworkInterface device = requireUp();
    SocketLoop loop = new SocketLoop(findings);
    Map<Flow, Subscription> open = new HashMap<>();
    return new Modem() {
      @Override
      public void filter(Set<Flow> flows) throws IOException {
        for (Flow gone : new ArrayList<>(open.keySet())) {
          if (!flows.contains(gone)) {
            requireNonNull(open.remove(gone)).close();
          }
        }
        for (Flow flow : flows) {
          if (!open.containsKey(flow) && canJoin(flow, device)) {
            open.put(flow, loop.add(new FlowSocket(flow, sink::datagram, settings, findings)));
          }
        }
      }

      @Override
      public void close() throws IOException {
        loop.close();
      }
    };
  }

  /** Every bearer is asked for every flow, so one of another kind must not cost the rest. */
  private static boolean canJoin(Flow flow, NetworkInterface device) {
    return flow.port() != 0
        && flow.destination().isMulticastAddress()
        && Collections.list(device.getInetAddresses()).stream()
            .anyMatch(own -> own.getAddress().length == flow.destination().getAddress().length);
  }

  private NetworkInterface requireUp() throws IOException {
    NetworkInterface device = HostNetwork.named(settings.networkInterface());
    if (device == null || !device.isUp()) {
      String lack =
          "the interface '"
              + settings.networkInterface()
              + "' is absent, down or without an address";
      noInterface.raise(lack, System.nanoTime() / 1_000_000, LastingFinding.GRACE_MILLIS);
      throw new WithdrawnException(lack);
    }
    noInterface.clear();
    return device;
  }
}
