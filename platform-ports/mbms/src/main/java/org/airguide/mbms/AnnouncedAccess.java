package org.airguide.mbms;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.SessionDescription;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.PlainAccess;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.xml.XmlValues;

/** A delivery method, with its SDP. Its element also has the service's appService and its ADP. */
final class AnnouncedAccess extends RecordFragment implements PlainAccess {
  private final LenientElement root;
  private final SessionDescription sdp;

  AnnouncedAccess(FragmentRecord record, LenientElement root) throws MalformedException {
    super(record, root);
    this.root = root;
    this.sdp = SdpDescription.of(record, root.part("SDP").text());
  }

  @Override
  public Set<String> references() {
    return new HashSet<>(serviceIds());
  }

  @Override
  public List<String> serviceIds() {
    return Collections.singletonList(root.attribute("service").orElse(""));
  }

  @Override
  public Set<Network> networks() {
    return EnumSet.of(Network.MBMS);
  }

  @Override
  public List<String> serviceClasses() {
    return root.value("serviceClass")
        .map(Collections::singletonList)
        .orElse(Collections.emptyList());
  }

  /** Announcements give it for the whole session, before the first media section. */
  @Override
  public OptionalLong bandwidth() {
    Matcher stated = Pattern.compile("(?m)^\\s*(?:b=AS:(\\d{1,9})|m=)").matcher(sdp.text());
    return stated.find() && stated.group(1) != null
        ? XmlValues.unsigned(stated.group(1))
        : OptionalLong.empty();
  }

  @Override
  public List<String> mediaTypes() {
    return root.part("appService")
        .value("mimeType")
        .map(Collections::singletonList)
        .orElse(Collections.emptyList());
  }

  @Override
  public List<SessionDescription> sessionDescriptions() {
    return Collections.singletonList(sdp);
  }

  /** Its manifest's URI names a fragment of the announcement, and is no address to fetch from. */
  @Override
  public List<String> urls() {
    return Collections.emptyList();
  }

  @Override
  public boolean isScrambled() {
    return root.part("deliveryMethod").value("protectionDescriptionURI").isPresent();
  }

  @Override
  public List<String> keySystems() {
    return isScrambled() ? Collections.singletonList("3gpp-mbms") : Collections.emptyList();
  }
}
