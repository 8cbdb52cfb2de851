package org.airguide.oma.element;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlNames;
import org.jspecify.annotations.Nullable;

/** The two vocabularies of the guide: the published standard's, and the draft's before it. */
public enum OmaDialect {
  PUBLISHED,
  DRAFT;

  /** Each row is a published name, then what the draft's tables and its appendix C call it. */
  private static final String[] ROWS = {
    "ServiceReference ServiceIDRef",
    "ContentReference ContentIDRef",
    "ScheduleReference ScheduleIDRef",
    "AccessReference AccessIDRef",
    "PreviewDataReference PreviewDataIDRef MediaInformation",
    "InteractivityDataReference InteractivityDataIDRef",
    "PurchaseItemReference PurchaseItemIDRef",
    "PurchaseChannelReference PurchaseChannelIDRef",
    "DependencyReference Dependencies",
    "ExclusionReference Exclusions",
    "PresentationWindowIDRef PresentationWindowID",
    "DistributionWindow Distribution_Window",
    "PresentationWindow Presentation_Window",
    "startTime Presentation_Start_Time Distribution_Start_Time InteractivityWindowStartTime",
    "endTime Presentation_End_Time Distribution_End_Time InteractivityWindowEndTime EndTme",
    "id PWid DWid SGDDid",
    "version SGDDVersion",
    "baseCID ServiceBaseCID",
    "attributeName ProfileAttributeName",
    "attributeValue ProfileAttributeValue",
    "Extension ExtensionURL",
    "PromotionExtension PromotionExtensionURL",
    "Description ExtensionDescription promotionExtensionDescription",
    "BroadcastArea broadcast_area",
    "TargetArea target_area",
    "ZipCode zip_code",
    "CellTargetArea cell_target_area",
    "CellArea cell_area_value",
    // The draft's own name starts with a digit, which XML forbids.
    "PP2CellID _3gpp2_cell_ID",
    "languageSDPTag AudioLanguageID",
    "BroadcastServiceDelivery BroadcastTransmission",
    "UnicastServiceDelivery InteractiveTransmissionScheme",
    "type TransmissionSchemeType",
    "PermissionsIssuerURI RightsIssuerURI",
    "MIMEType MIMETypeSet",
    "MonetaryPrice Price",
    "SubscriptionPeriod SubscriptionUnit",
    "ContactInfo Contact_info",
    "BSMSelector ServiceProviderCriteria",
    "transmissionSessionID SessionID",
    "port NotificationPort",
    "address NotificationAddress",
    "PollURL NotificationPollURL",
    "RequestURL NotificationRequestURL"
  };

  private static final Map<String, XmlNames> SYNONYMS = synonyms();

  /**
   * The latest answers of {@link #namesOf}, by the hash of what was asked. Each fragment asks it a
   * few dozen times, nearly always the same. A race only has one worked out again.
   */
  private static final @Nullable Asked[] ASKED = new Asked[512];

  private static final class Asked {
    final String name;
    final XmlNames names;

    Asked(String name) {
      this.name = name;
      this.names = SYNONYMS.getOrDefault(name.toLowerCase(Locale.ROOT), new XmlNames(name));
    }
  }

  /** Every name of the same thing, the published one first. */
  public static XmlNames namesOf(String name) {
    int place = name.hashCode() & (ASKED.length - 1);
    Asked known = ASKED[place];
    if (known == null || !known.name.equals(name)) {
      known = new Asked(name);
      ASKED[place] = name.length() <= 64 ? known : null;
    }
    return known.names;
  }

  /**
   * The dialect of a fragment. Its namespace decides, then its unit's layout, and then whether it
   * uses a name that only the draft has.
   */
  public static OmaDialect of(XmlElement root, OmaDialect ofUnit) {
    if (root.namespace().startsWith("urn:oma:xml:bcast:sg:")) {
      return PUBLISHED;
    }
    return ofUnit == DRAFT || hasDraftName(root) ? DRAFT : PUBLISHED;
  }

  private static boolean hasDraftName(XmlElement element) {
    if (element.name().equals("PrivateExt") || element.name().equals("TermsOfUse")) {
      return false;
    }
    return element.name().equals("GlobalServiceID")
        || !namesOf(element.name()).first().equalsIgnoreCase(element.name())
        || element.children().stream().anyMatch(OmaDialect::hasDraftName);
  }

  private static Map<String, XmlNames> synonyms() {
    Map<String, XmlNames> all = new HashMap<>();
    for (String row : ROWS) {
      XmlNames names = new XmlNames(row.split(" ", -1));
      names.all().forEach(name -> all.put(name.toLowerCase(Locale.ROOT), names));
    }
    return all;
  }
}
