package org.airguide.ipdc.model;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Service;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlValues;

/** A Service fragment (TS 102 471 5.4), with the service mapping of 2009. */
final class EsgServiceFragment extends EsgDescribedFragment implements Service {
  EsgServiceFragment(FragmentRecord record, LenientElement root) {
    super(record, root, "Service");
  }

  @Override
  String mediaTitle() {
    return "ServiceLogo";
  }

  @Override
  public Set<String> references() {
    return new LinkedHashSet<>(accessIds());
  }

  @Override
  public Texts names() {
    return texts(root, "ServiceName");
  }

  @Override
  public Texts descriptions() {
    return texts(root, "ServiceDescription");
  }

  @Override
  public Set<Type> types() {
    Set<Type> types = EnumSet.noneOf(Type.class);
    root.all("ServiceType")
        .forEach(term -> ClassificationSchemes.serviceType(term).ifPresent(types::add));
    return types;
  }

  @Override
  public Optional<String> channel() {
    OptionalLong number = root.number("ServiceNumber");
    return number.isPresent() ? Optional.of(Long.toString(number.getAsLong())) : own("Channel");
  }

  @Override
  public long weight() {
    return XmlValues.unsigned(own("Weight").orElse("")).orElse(LAST);
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return root.flag("clearToAir").map(clear -> !clear);
  }

  @Override
  public Optional<Boolean> isFree() {
    return root.flag("freeToAir");
  }

  /** A rights service may also say that it is sent as files. */
  @Override
  public boolean isHidden() {
    Set<Type> types = types();
    return own("Hidden")
        .flatMap(XmlValues::flag)
        .orElse(
            types.contains(Type.RIGHTS_ISSUER)
                && !types.contains(Type.TV)
                && !types.contains(Type.RADIO));
  }

  @Override
  public List<String> accessIds() {
    return idsOf(root.all("AcquisitionRef"));
  }

  @Override
  public Map<Preview.Usage, String> previewIds() {
    return root.has("ServiceLogo")
        ? Collections.singletonMap(Preview.Usage.BROWSING, key().id() + EsgTypes.LOGO)
        : Collections.emptyMap();
  }

  @Override
  public Map<Key, Likeness> counterparts() {
    Map<Key, Likeness> all = new LinkedHashMap<>();
    for (LenientElement mapping : root.all("ServiceMapping")) {
      mapping
          .value("MappingServiceID")
          .ifPresent(
              id ->
                  all.putIfAbsent(
                      new Key(mapping.value("MappingProviderURI").orElse(key().origin()), id),
                      ClassificationSchemes.likeness(mapping.part("ServiceRelationshipType"))));
    }
    return all;
  }

  /** What our own head-end says in private data, for want of a standard element. */
  private Optional<String> own(String name) {
    return root.all("PrivateData").stream()
        .map(data -> data.part(name))
        .filter(part -> part.namespace().equals(EsgTypes.OWN_NAMESPACE))
        .map(part -> part.text().trim())
        .findFirst();
  }
}
