package org.airguide.base.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SltService;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** A Service element of a service list table (A/331 6.3). The port and the guide both read them. */
public final class SltEntry implements SltService {
  private static final int MAX_ID = 0xFFFF;

  private final List<Integer> bsids;
  private final LenientElement service;
  private final int serviceId;
  private final @Nullable Flow signalling;

  private SltEntry(List<Integer> bsids, LenientElement service) throws MalformedException {
    this.bsids = bsids;
    this.service = service;
    long id = service.number("serviceId").orElse(-1);
    if (id < 0 || id > MAX_ID) {
      throw new MalformedException("it has no serviceId of 16 bits");
    }
    serviceId = (int) id;
    signalling = service.has("BroadcastSvcSignaling") ? signallingOf(service) : null;
  }

  /** The services of a list. It tells why each that cannot be read is left out. */
  public static List<SltEntry> all(LenientElement list, Consumer<String> faults) {
    List<SltEntry> entries = new ArrayList<>();
    for (LenientElement service : list.all("Service")) {
      try {
        entries.add(new SltEntry(bsidsOf(list), service));
      } catch (MalformedException e) {
        faults.accept(
            "no tuning for the service '"
                + UntrustedText.excerpt(service.attribute("serviceId").orElse(""))
                + "': "
                + e.getMessage());
      }
    }
    return entries;
  }

  /** The ids of a list's broadcast stream. */
  public static List<Integer> bsidsOf(LenientElement list) throws MalformedException {
    String text = UntrustedText.collapse(list.attribute("bsid").orElse(""));
    if (!list.is("SLT") || !text.matches("\\d{1,5}( \\d{1,5}){0,7}")) {
      throw new MalformedException("it is no SLT with a bsid");
    }
    List<Integer> ids = new ArrayList<>();
    for (String id : text.split(" ", -1)) {
      ids.add(Integer.valueOf(id));
    }
    return Collections.unmodifiableList(ids);
  }

  /** A destination and port. The source is left open, as {@link #signalling} says. */
  public static Flow flow(String address, long port) throws MalformedException {
    try {
      return new Flow(
          null, Flow.address(UntrustedText.excerpt(address)), (int) Math.min(port, 1 << 16));
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()), e);
    }
  }

  /** The flow that a service's BroadcastSvcSignaling names. */
  public static Flow signallingOf(LenientElement service) throws MalformedException {
    LenientElement place = service.part("BroadcastSvcSignaling");
    return flow(
        place.attribute("slsDestinationIpAddress").orElse(""),
        place.number("slsDestinationUdpPort").orElse(-1));
  }

  @Override
  public List<Integer> bsids() {
    return bsids;
  }

  @Override
  public int serviceId() {
    return serviceId;
  }

  @Override
  public Optional<String> globalId() {
    return service.value("globalServiceID");
  }

  @Override
  public Optional<String> channel() {
    long major = service.number("majorChannelNo").orElse(-1);
    long minor = service.number("minorChannelNo").orElse(-1);
    return major < 0 || minor < 0 ? Optional.empty() : Optional.of(major + "." + minor);
  }

  @Override
  public boolean isHidden() {
    return service.flag("hidden").orElse(false);
  }

  @Override
  public boolean isProtected() {
    return service.flag("protected").orElse(false);
  }

  @Override
  public Protocol protocol() {
    long code = service.part("BroadcastSvcSignaling").number("slsProtocol").orElse(1);
    return code == 1 ? Protocol.ROUTE : code == 2 ? Protocol.MMTP : Protocol.OTHER;
  }

  @Override
  public Optional<Flow> signalling() {
    return Optional.ofNullable(signalling);
  }

  @Override
  public LenientElement element() {
    return service;
  }
}
