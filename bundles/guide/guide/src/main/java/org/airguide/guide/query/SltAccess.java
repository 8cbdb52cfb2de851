package org.airguide.guide.query;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Span;
import org.airguide.base.model.PlainAccess;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.model.SltEntry;

/** A service list's entry in the shape of the Access fragment that an ATSC guide does not have. */
final class SltAccess extends RecordFragment implements PlainAccess {
  private static final int SIGNALLING_URL = 1;

  final SltEntry entry;
  private final Key service;

  SltAccess(Key service, SltEntry entry) {
    super(recordOf(service, entry), entry.element());
    this.service = service;
    this.entry = entry;
  }

  /** Whether it leads to the service, and not just to a portion that is of no use alone. */
  boolean isEnough() {
    return entry.element().flag("essential").orElse(true);
  }

  /** Only the service layer signalling, which names the others. */
  List<MediaStream> streams() {
    return entry.signalling().isPresent() ? singletonList(new Signalling()) : emptyList();
  }

  @Override
  public Set<String> references() {
    return Collections.singleton(service.id());
  }

  @Override
  public List<String> serviceIds() {
    return singletonList(service.id());
  }

  @Override
  public Set<Network> networks() {
    return Collections.singleton(
        entry.signalling().isPresent() ? Network.BROADCAST : Network.UNICAST);
  }

  @Override
  public List<String> urls() {
    return entry.element().all("SvcInetUrl").stream()
        .filter(url -> url.number("urlType").orElse(0) == SIGNALLING_URL)
        .map(url -> url.text().trim())
        .collect(toList());
  }

  @Override
  public List<String> unicastProtocols() {
    return urls().isEmpty() ? emptyList() : singletonList("HTTP");
  }

  @Override
  public boolean isScrambled() {
    return entry.isProtected();
  }

  private static FragmentRecord recordOf(Key service, SltEntry entry) {
    Key key = service.sibling("atsc3:" + entry.bsids().get(0) + "/" + entry.serviceId());
    long version = entry.element().number("sltSvcSeqNum").orElse(0);
    return new FragmentRecord(key, version, Span.ALWAYS, false, 0, new byte[0]);
  }

  private final class Signalling implements MediaStream {
    @Override
    public String media() {
      return "application";
    }

    @Override
    public String protocol() {
      return entry.protocol().name();
    }

    @Override
    public Optional<Flow> flow() {
      return entry.signalling();
    }

    /** None, since it brings no files of the service. */
    @Override
    public Optional<Session> session() {
      return Optional.empty();
    }

    @Override
    public List<String> codecs() {
      return emptyList();
    }

    @Override
    public List<String> languages() {
      return emptyList();
    }

    @Override
    public OptionalLong bandwidth() {
      return OptionalLong.empty();
    }

    @Override
    public List<String> attribute(String name) {
      return emptyList();
    }
  }
}
