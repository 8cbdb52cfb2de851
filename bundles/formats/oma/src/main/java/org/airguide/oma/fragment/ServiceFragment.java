package org.airguide.oma.fragment;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Service;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;

/** A Service fragment (OMA SG 5.1.2.1), with the channel number of ATSC A/332. */
final class ServiceFragment extends DescribedFragment implements Service {
  private static final List<Type> NUMBERED =
      Arrays.asList(
          Type.UNSPECIFIED,
          Type.TV,
          Type.RADIO,
          Type.RIGHTS_ISSUER,
          Type.CACHECAST,
          Type.FILE_DOWNLOAD,
          Type.SOFTWARE_MANAGEMENT,
          Type.NOTIFICATION,
          Type.SERVICE_GUIDE,
          Type.TERMINAL_PROVISIONING,
          Type.AUXILIARY_DATA,
          Type.STREAMING_ON_DEMAND,
          Type.DOWNLOAD_ON_DEMAND,
          Type.SMARTCARD_PROVISIONING);
  private static final int DRAFT_SERVICE_GUIDE = 11;
  private static final int ATSC_LINEAR = 228;
  private static final int ATSC_APPLICATION = 229;

  ServiceFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Set<Type> types() {
    Set<Type> types = EnumSet.noneOf(Type.class);
    root.values("ServiceType")
        .forEach(number -> types.add(type(XmlValues.unsigned(number).orElse(Long.MAX_VALUE))));
    return types;
  }

  @Override
  public Optional<String> channel() {
    Optional<String> major =
        DialectElement.plain(root.within("MajorChannelNum")).stream().findFirst();
    return major.map(
        number ->
            number
                + DialectElement.plain(root.within("MinorChannelNum")).stream()
                    .findFirst()
                    .map(minor -> "." + minor)
                    .orElse(""));
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return root.flag("ServiceProtection").map(clear -> !clear);
  }

  /** A service is hidden by its types only if none of them is for viewers. */
  @Override
  public boolean isHidden() {
    Set<Type> unseen =
        EnumSet.of(Type.RIGHTS_ISSUER, Type.TERMINAL_PROVISIONING, Type.SMARTCARD_PROVISIONING);
    if (!root.namespace().endsWith(":1.1")) {
      unseen.add(Type.AUXILIARY_DATA);
    }
    Set<Type> types = types();
    return root.isSet("hidden") || (!types.isEmpty() && unseen.containsAll(types));
  }

  private Type type(long number) {
    if (isDraft() && number == DRAFT_SERVICE_GUIDE) {
      return Type.SERVICE_GUIDE;
    } else if (number < NUMBERED.size()) {
      return NUMBERED.get((int) number);
    }
    return number == ATSC_LINEAR
        ? Type.TV
        : number == ATSC_APPLICATION ? Type.APPLICATION : Type.OTHER;
  }
}
