package org.airguide.oma.fragment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.SessionDescription;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.model.XmlSessionDescription;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.element.DialectElement;

/** Makes the model's view of a fragment. */
public final class FragmentTypes {
  /** The root elements, in the order of the published {@code fragmentType}, which counts from 1. */
  private static final List<String> ROOTS =
      Arrays.asList(
          "Service",
          "Content",
          "Schedule",
          "Access",
          "PurchaseItem",
          "PurchaseData",
          "PurchaseChannel",
          "PreviewData",
          "InteractivityData");

  private FragmentTypes() {}

  /** The {@code fragmentType} of a root element, or 0 if it has none. */
  public static int numberOf(String root) {
    return ROOTS.indexOf(root) + 1;
  }

  public static Fragment decode(FragmentRecord record, XmlReader reader) throws MalformedException {
    return FragmentEncoding.of(record) == FragmentEncoding.SDP
        ? SdpDescription.of(record, new String(record.bytes(), UTF_8))
        : of(record, reader.document(record.bytes()));
  }

  /** The view of a record whose XML has been read already. */
  public static Fragment of(FragmentRecord record, XmlElement xml) throws MalformedException {
    FragmentEncoding encoding = FragmentEncoding.of(record);
    DialectElement root = new DialectElement(xml);
    if (!encoding.isGuideXml()) {
      return new XmlSessionDescription(
          record,
          root,
          encoding == FragmentEncoding.USD
              ? SessionDescription.Type.USD
              : SessionDescription.Type.ADP,
          descriptionsNamedIn(root));
    }
    switch (xml.name()) {
      case "Service":
        return new ServiceFragment(record, root);
      case "Content":
        return new ContentFragment(record, root);
      case "Schedule":
        return new ScheduleFragment(record, root);
      case "Access":
        return new AccessFragment(record, root);
      case "PurchaseItem":
        return new PurchaseItemFragment(record, root);
      case "PurchaseData":
        return new PurchaseDataFragment(record, root);
      case "PurchaseChannel":
        return new PurchaseChannelFragment(record, root);
      case "PreviewData":
        return new PreviewFragment(record, root);
      case "InteractivityData":
        return new InteractivityFragment(record, root);
      default:
        return new OmaFragment(record, root);
    }
  }

  private static Set<String> descriptionsNamedIn(DialectElement root) {
    Set<String> uris = new LinkedHashSet<>();
    for (DialectElement method : root.within("deliveryMethod")) {
      method.attribute("sessionDescriptionURI").ifPresent(uris::add);
      method.attribute("associatedProcedureDescriptionURI").ifPresent(uris::add);
    }
    return uris;
  }
}
