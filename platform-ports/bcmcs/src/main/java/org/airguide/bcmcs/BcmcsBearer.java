package org.airguide.bcmcs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.port.ModemBearer;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.bcmcs.driver.BcmcsModem;
import org.airguide.bcmcs.hdlc.HdlcStream;
import org.jspecify.annotations.Nullable;

/** The BCMCS bearer, without a framework. It has the modem register for the open flows. */
public final class BcmcsBearer extends ModemBearer {
  public static final DeclaredSettings DECLARED =
      DeclaredSettings.of(BcmcsBearer.class, "org.airguide.bcmcs");

  /** The host's DHCP client may write a lease some time after the subnet has changed. */
  private static final long LEASE_MILLIS = 2000;

  private static final int MAX_LEASE = 1 << 16;

  private final Map<Long, Flow> configured = new LinkedHashMap<>();
  private final List<String> controllers;
  private final Optional<Path> lease;
  private final Findings findings;

  /** Takes the settings of the PID {@code org.airguide.bcmcs}. */
  public BcmcsBearer(SettingValues values, Findings findings) {
    super("bcmcs", values, findings);
    this.findings = findings;
    this.controllers = new ArrayList<>(values.list("controller"));
    this.lease = values.path("lease");
    values.parseEach("flows", this::configure);
  }

  private Flow configure(String mapping) {
    String[] halves = mapping.split("\\s*=", 2);
    long id = halves[0].matches("\\d+") ? Long.parseLong(halves[0]) : Long.decode(halves[0]);
    Flow flow = Flow.parse(halves[1]);
    if (id > 0xFFFF_FFFFL || configured.putIfAbsent(id, flow) != null) {
      throw new IllegalArgumentException(
          "the ids must be distinct and of 32 bits, unlike that of '" + mapping + "'");
    }
    return flow;
  }

  @Override
  protected Link link(ModemDriver driver, String where, Consumer<ByteBuffer> packets) {
    return new Registration(
        driver.abilities().contains(ModemDriver.Ability.LOCATE),
        new HdlcStream(findings, where, packets));
  }

  private final class Registration implements Link {
    private final boolean locates;
    private final HdlcStream stream;
    private Optional<String> subnet = Optional.empty();
    private @Nullable Set<Long> registered;
    private @Nullable List<String> told;
    private List<String> leased = Collections.emptyList();
    private String leaseFault = "";
    private long leaseDueAt = Long.MIN_VALUE;

    Registration(boolean locates, HdlcStream stream) {
      this.locates = locates;
      this.stream = stream;
    }

    @Override
    public void framed(ByteBuffer bytes) {
      stream.push(bytes);
    }

    @Override
    public void applyFlows(Modem any, Set<Flow> flows, long millis) throws IOException {
      if (!(any instanceof BcmcsModem)) {
        return;
      }
      BcmcsModem modem = (BcmcsModem) any;
      Optional<String> now = locates ? modem.subnet() : Optional.empty();
      boolean moved = now.isPresent() && !now.equals(subnet);
      subnet = now;
      if (moved || millis >= leaseDueAt) {
        leaseDueAt = millis + LEASE_MILLIS;
        lease.ifPresent(this::readLease);
      }
      List<String> hosts = controllers.isEmpty() ? leased : controllers;
      if (!hosts.equals(told)) {
        told = hosts;
        modem.useControllers(Collections.unmodifiableList(hosts));
      }
      Set<Long> needed = idsOf(flows, modem.flows());
      if (moved || !needed.equals(registered)) {
        registered = needed;
        modem.register(Collections.unmodifiableSet(needed));
      }
    }

    private Set<Long> idsOf(Set<Flow> flows, Map<Long, Flow> learnt) {
      Map<Long, Flow> table = new TreeMap<>(configured);
      table.values().removeIf(old -> learnt.values().stream().anyMatch(one -> overlaps(old, one)));
      table.putAll(learnt);
      table.values().removeIf(known -> flows.stream().noneMatch(flow -> overlaps(known, flow)));
      return table.keySet();
    }

    /** A lease that cannot be read leaves the last one in force. */
    private void readLease(Path file) {
      String fault = "";
      try (InputStream in = Files.newInputStream(file)) {
        leased =
            DhcpControllerOptions.controllers(
                BoundedStreams.readAll(BoundedStreams.limited(in, MAX_LEASE, "a lease")));
      } catch (IOException e) {
        fault =
            e instanceof MalformedException ? String.valueOf(e.getMessage()) : "it cannot be read";
      }
      if (!fault.isEmpty() && !fault.equals(leaseFault)) {
        findings.report(BcmcsFinding.LEASE, file.toString(), fault);
      }
      leaseFault = fault;
    }
  }

  private static boolean overlaps(Flow one, Flow other) {
    return one.includes(other) || other.includes(one);
  }
}
