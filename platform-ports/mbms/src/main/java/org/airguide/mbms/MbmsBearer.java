package org.airguide.mbms;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.MediaStream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.port.ModemBearer;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.text.UntrustedText;
import org.airguide.mbms.driver.MbmsModem;
import org.airguide.mbms.driver.Tmgi;
import org.jspecify.annotations.Nullable;

/**
 * The MBMS bearer, without a framework. It has the modem activate the bearers of the open flows.
 */
public final class MbmsBearer extends ModemBearer {
  public static final DeclaredSettings DECLARED =
      DeclaredSettings.of(MbmsBearer.class, "org.airguide.mbms");

  private final ServiceDirectory directory;
  private final Optional<Tmgi> announcement;
  private final Findings findings;

  /** Takes the settings of the PID {@code org.airguide.mbms}. */
  public MbmsBearer(SettingValues values, ServiceDirectory directory, Findings findings) {
    super("mbms", values, findings);
    this.announcement = values.optionalNumber("tmgi").map(Tmgi::new);
    this.directory = directory;
    this.findings = findings;
  }

  /** The announcement's session by the settings. */
  public static Session announcement(SettingValues values) {
    return Session.of(Flow.parse(values.text("announcement")), values.number("tsi"));
  }

  @Override
  protected Link link(ModemDriver driver, String where, Consumer<ByteBuffer> packets) {
    return new Activation(driver.abilities().contains(ModemDriver.Ability.LOCATE));
  }

  private final class Activation implements Link {
    private final boolean locates;
    private List<Object> known = Collections.emptyList();
    private @Nullable Set<Tmgi> active;

    Activation(boolean locates) {
      this.locates = locates;
    }

    @Override
    public void framed(ByteBuffer bytes) throws MalformedException {
      throw new MalformedException("MBMS has no framing, so its modem must deliver packets");
    }

    @Override
    public void applyFlows(Modem modem, Set<Flow> flows, long millis) throws IOException {
      if (!(modem instanceof MbmsModem)) {
        return;
      }
      Set<Integer> here =
          locates ? new TreeSet<>(((MbmsModem) modem).serviceAreas()) : Collections.emptySet();
      List<UserService> services = directory.services();
      List<Object> state = Arrays.asList(flows, here, services);
      if (!state.equals(known)) {
        known = state;
        directory.moved(here);
        Set<Tmgi> needed = new LinkedHashSet<>();
        flows.forEach(flow -> needed.addAll(bearersOf(flow, services, here)));
        if (!needed.equals(active)) {
          active = needed;
          ((MbmsModem) modem).activate(Collections.unmodifiableSet(needed));
        }
      }
    }

    @Override
    public void closed() {
      directory.moved(Collections.emptySet());
    }

    private Set<Tmgi> bearersOf(Flow flow, List<UserService> services, Set<Integer> here) {
      Set<Tmgi> found = new LinkedHashSet<>();
      announcement.filter(any -> flow.equals(directory.announcementFlow())).ifPresent(found::add);
      Set<Integer> elsewhere = new TreeSet<>();
      for (UserService service : services) {
        for (DeliveryMethod method : service.methods) {
          for (MediaStream stream : method.streams) {
            if (!stream.flow().map(Flow::fromAnySource).equals(Optional.of(flow.fromAnySource()))) {
              continue;
            }
            if (method.reaches(here)) {
              DeliveryMethod.tmgiOf(stream).ifPresent(found::add);
            } else {
              elsewhere.addAll(method.areas);
            }
          }
        }
      }
      if (found.isEmpty() && !elsewhere.isEmpty()) {
        findings.report(
            MbmsFinding.ELSEWHERE,
            flow.toString(),
            "it is broadcast in the service areas "
                + UntrustedText.excerpt(elsewhere.toString())
                + ", and the modem is in "
                + here);
      }
      return found;
    }
  }
}
