package org.airguide.writers.ipdc;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.Money;
import org.airguide.base.model.RatingAges;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.model.ClassificationSchemes;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.oma.element.ParentalRatings;

/** Writes OMA's fragments as the ESG's. What the ESG has no words for is left out. */
final class OmaToEsgConverter {
  /** The fragments made so far. */
  final List<XmlElement> fragments = new ArrayList<>();

  /** The pictures that they name and that travel as auxiliary data, by URI. */
  final Map<String, byte[]> pictures = new LinkedHashMap<>();

  private final SourceGuideIndex guideIndex;
  private final Session fileSession;

  OmaToEsgConverter(SourceGuideIndex guideIndex, Session fileSession) {
    this.guideIndex = guideIndex;
    this.fileSession = fileSession;
  }

  void add(LenientElement source) throws MalformedException {
    ScheduleEventXml events = new ScheduleEventXml(guideIndex);
    switch (source.name()) {
      case "Service":
        fragments.add(service(source));
        fragments.addAll(events.ofService(source));
        break;
      case "Content":
        fragments.add(content(source));
        fragments.addAll(events.ofContent(source));
        break;
      case "Schedule":
        fragments.addAll(events.ofSchedule(source));
        break;
      case "Access":
        if (AcquisitionXml.isForViewers(source)) {
          fragments.add(new AcquisitionXml(guideIndex, fileSession, source).write());
        }
        break;
      case "PurchaseItem":
        fragments.add(bundle(source));
        break;
      case "PurchaseData":
        purchases(source);
        break;
      case "PurchaseChannel":
        fragments.add(channel(source));
        break;
      default:
        break;
    }
  }

  private XmlElement service(LenientElement source) {
    String id = SourceGuideIndex.idOf(source);
    List<XmlElement> parts = names("ServiceName", source);
    List<XmlElement> own = new ArrayList<>();
    String channel =
        Stream.of("MajorChannelNum", "MinorChannelNum")
            .flatMap(name -> source.within(name).stream().limit(1))
            .map(EsgXml::wordsOf)
            .collect(Collectors.joining("."));
    if (channel.matches("0|[1-9]\\d{0,3}")) {
      parts.add(EsgXml.leaf("ServiceNumber", channel));
    } else if (!channel.isEmpty()) {
      own.add(EsgXml.leaf("ag:Channel", channel));
    }
    parts.addAll(pictures("ServiceLogo", source));
    parts.addAll(descriptions("ServiceDescription", source));
    parts.addAll(genres("ServiceGenre", source));
    source.values("ServiceType").stream()
        .map(OmaToEsgConverter::serviceType)
        .filter(term -> !term.isEmpty())
        .distinct()
        .forEach(
            term ->
                parts.add(
                    EsgXml.element(
                        "ServiceType", "href", ClassificationSchemes.SERVICE_TYPE + ":" + term)));
    parts.addAll(ratings(source));
    languages(source).stream()
        .limit(1)
        .forEach(tag -> parts.add(EsgXml.leaf("ServiceLanguage", tag)));
    new ScheduleEventXml(guideIndex)
        .leading(id)
        .forEach(access -> parts.add(EsgXml.reference("AcquisitionRef", access)));
    source.number("weight").ifPresent(weight -> own.add(EsgXml.leaf("ag:Weight", weight)));
    List<String> types = source.values("ServiceType");
    if (source.flag("hidden").orElse(false)
        || (!types.isEmpty() && Arrays.asList("9", "13").containsAll(types))) {
      own.add(EsgXml.leaf("ag:Hidden", true));
    }
    if (!own.isEmpty()) {
      parts.add(EsgXml.typed("PrivateData", "ag:ListingType").withChildren(own));
    }
    return EsgXml.element("Service", "serviceID", id).withChildren(parts);
  }

  private XmlElement content(LenientElement source) {
    List<XmlElement> parts = EsgXml.texts("Title", source.all("Name"));
    parts.addAll(EpisodeXml.titles(source));
    parts.addAll(pictures("MediaTitle", source));
    SourceGuideIndex.idsOf(source, "ServiceReference")
        .forEach(id -> parts.add(EsgXml.reference("ServiceRef", id)));
    parts.addAll(descriptions("Synopsis", source));
    parts.addAll(genres("Genre", source));
    parts.addAll(ratings(source));
    languages(source).forEach(tag -> parts.add(EsgXml.leaf("Language", tag)));
    parts.addAll(EpisodeXml.accessAndCredits(source));
    source
        .value("Length")
        .flatMap(text -> XmlValues.duration(text, Duration.ofMinutes(1)))
        .ifPresent(length -> parts.add(EsgXml.leaf("Duration", length)));
    parts.addAll(EpisodeXml.privateData(source));
    return EsgXml.element("Content", "contentID", SourceGuideIndex.idOf(source))
        .withChildren(parts);
  }

  /** A bundle cannot hold others, so it lists their services. */
  private XmlElement bundle(LenientElement source) {
    List<XmlElement> parts = names("ServiceBundleName", source);
    parts.addAll(descriptions("ServiceBundleDescription", source));
    Set<String> services = new LinkedHashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<LenientElement> items = new ArrayDeque<>(Collections.singleton(source));
    while (!items.isEmpty()) {
      LenientElement item = items.pop();
      services.addAll(SourceGuideIndex.idsOf(item, "ServiceReference"));
      SourceGuideIndex.idsOf(item, "PurchaseItemReference").stream()
          .filter(seen::add)
          .forEach(id -> guideIndex.find(id).ifPresent(items::add));
    }
    services.forEach(id -> parts.add(EsgXml.reference("ServiceRef", id)));
    parts.addAll(ratings(source));
    return EsgXml.element("ServiceBundle", "serviceBundleID", SourceGuideIndex.idOf(source))
        .withChildren(parts);
  }

  /** A purchase has one period, so there is one for each PriceInfo. */
  private void purchases(LenientElement source) {
    List<LenientElement> infos =
        source.has("PriceInfo")
            ? source.all("PriceInfo")
            : Collections.singletonList(source.part("PriceInfo"));
    for (int i = 0; i < infos.size(); i++) {
      List<XmlElement> parts = new ArrayList<>();
      parts.add(
          EsgXml.reference(
              "ServiceBundleRef", SourceGuideIndex.targetOf(source.part("PurchaseItemReference"))));
      infos
          .get(i)
          .all("MonetaryPrice")
          .forEach(
              price ->
                  parts.add(
                      EsgXml.element("Price", "currency", price.attribute("currency").orElse(""))
                          .withText(price.text().trim())));
      String period = infos.get(i).value("SubscriptionPeriod").orElse("");
      String count = period.replaceAll("\\D", "");
      Money.unitOf(period)
          .ifPresent(
              unit ->
                  parts.add(
                      EsgXml.element("UsageConstraints")
                          .plus(
                              EsgXml.element(
                                      "QuantityUnit",
                                      "href",
                                      EsgTypes.OWN_NAMESPACE + ":unit:" + unit)
                                  .plus(EsgXml.leaf("tva:Name", unit)),
                              EsgXml.element("QuantityRange", "min", count, "max", count))));
      parts.addAll(descriptions("Description", source));
      SourceGuideIndex.idsOf(source, "PurchaseChannelReference")
          .forEach(
              id ->
                  parts.add(
                      EsgXml.element("PurchaseRequest")
                          .plus(
                              EsgXml.leaf("DRMSystem", "urn:dvb:casystemid:0"),
                              EsgXml.reference("PurchaseChannelIDRef", id))));
      Map<String, String> attributes = new LinkedHashMap<>();
      attributes.put("purchaseID", SourceGuideIndex.idOf(source) + (i == 0 ? "" : "/" + (i + 1)));
      source
          .value("validFrom")
          .flatMap(XmlValues::time)
          .ifPresent(time -> attributes.put("start", time.toString()));
      source
          .value("validTo")
          .flatMap(XmlValues::time)
          .ifPresent(time -> attributes.put("end", time.toString()));
      fragments.add(EsgXml.element("Purchase").withAttributes(attributes).withChildren(parts));
    }
  }

  private static XmlElement channel(LenientElement source) {
    List<XmlElement> parts = names("Name", source);
    parts.addAll(descriptions("Description", source));
    Stream.concat(source.all("PortalURL").stream(), source.within("PurchaseURL").stream())
        .limit(1)
        .forEach(url -> parts.add(EsgXml.leaf("PortalURL", url.text().trim())));
    source
        .value("ContactInfo")
        .ifPresent(contact -> parts.add(EsgXml.leaf("ContactInfo", contact)));
    return EsgXml.element("PurchaseChannel", "purchaseChannelID", SourceGuideIndex.idOf(source))
        .withChildren(parts);
  }

  private List<XmlElement> pictures(String name, LenientElement source) {
    Set<String> uris = new LinkedHashSet<>();
    for (LenientElement reference : source.all("PreviewDataReference")) {
      LenientElement picture =
          guideIndex.find(SourceGuideIndex.targetOf(reference)).orElse(reference).part("Picture");
      Optional<byte[]> bytes = picture.value("PictureData").flatMap(XmlValues::base64);
      if (reference.attribute("usage").orElse("0").matches("[02]")
          && (bytes.isPresent() || picture.has("PictureURI"))) {
        String uri =
            picture
                .value("PictureURI")
                .orElse(
                    "picture-"
                        + Long.toHexString(KeyHash.of(SourceGuideIndex.targetOf(reference))));
        uris.add(uri);
        bytes.ifPresent(known -> pictures.put(uri, known));
      }
    }
    Stream.of("Icon", "ContentIcon")
        .flatMap(icon -> source.within(icon).stream())
        .forEach(icon -> uris.add(icon.text().trim()));
    return uris.stream()
        .filter(uri -> !uri.isEmpty())
        .map(
            uri ->
                EsgXml.element(name)
                    .plus(
                        EsgXml.element("mpeg7:TitleImage")
                            .plus(EsgXml.leaf("mpeg7:MediaUri", uri))))
        .collect(Collectors.toList());
  }

  /** The schemas ask for at least one. */
  private static List<XmlElement> names(String name, LenientElement source) {
    List<XmlElement> names = EsgXml.texts(name, source.all("Name"));
    if (names.isEmpty()) {
      names.add(EsgXml.element(name));
    }
    return names;
  }

  /** A head-end may split a description over several elements, and label only the last. */
  private static List<XmlElement> descriptions(String name, LenientElement source) {
    List<XmlElement> pieces = EsgXml.texts(name, source.all("Description"));
    Set<String> labelled =
        pieces.stream()
            .map(piece -> piece.attribute("xml:lang").orElse(""))
            .filter(tag -> !tag.isEmpty())
            .collect(Collectors.toSet());
    Map<String, String> whole = new LinkedHashMap<>();
    pieces.forEach(
        piece ->
            whole.merge(
                labelled.size() == 1
                    ? labelled.iterator().next()
                    : piece.attribute("xml:lang").orElse(""),
                piece.text(),
                (first, next) -> first.equals(next) ? first : first + " " + next));
    return whole.entrySet().stream()
        .map(text -> EsgXml.element(name, "xml:lang", text.getKey()).withText(text.getValue()))
        .collect(Collectors.toList());
  }

  private static List<XmlElement> genres(String name, LenientElement source) {
    return source.all("Genre").stream()
        .filter(genre -> genre.value("href").isPresent() || !EsgXml.wordsOf(genre).isEmpty())
        .map(
            genre ->
                EsgXml.element(
                        name,
                        "href",
                        genre
                            .value("href")
                            .orElse(
                                EsgTypes.OWN_NAMESPACE
                                    + ":genre:"
                                    + FormEncoding.encode(EsgXml.wordsOf(genre))))
                    .withChildren(EsgXml.texts("tva:Name", Collections.singletonList(genre))))
        .collect(Collectors.toList());
  }

  private static List<XmlElement> ratings(LenientElement source) {
    List<String> labels = new ArrayList<>();
    for (LenientElement rating : source.all("ParentalRating")) {
      // A level within a registered system is no age.
      labels.add(
          rating.value("ratingSystem").isPresent()
              ? rating
                  .value("ratingValueName")
                  .orElse(
                      "oma:" + rating.value("ratingSystem").get() + ":" + EsgXml.wordsOf(rating))
              : EsgXml.wordsOf(rating));
    }
    for (LenientElement advisory : source.all("ContentAdvisoryRatings")) {
      ParentalRatings.scales(advisory).forEach(values -> labels.add(String.join(" ", values)));
    }
    return labels.stream()
        .filter(label -> !label.isEmpty())
        .map(
            label ->
                EsgXml.element("ParentalGuidance")
                    .plus(
                        label.equals(Integer.toString(RatingAges.in(label)))
                            ? EsgXml.leaf("mpeg7:MinimumAge", label)
                            : EsgXml.element(
                                    "mpeg7:ParentalRating",
                                    "href",
                                    EsgTypes.OWN_NAMESPACE
                                        + ":rating:"
                                        + FormEncoding.encode(label))
                                .plus(EsgXml.leaf("mpeg7:Name", label))))
        .collect(Collectors.toList());
  }

  private static List<String> languages(LenientElement source) {
    return source.all("AudioLanguage").stream()
        .map(track -> track.attribute("languageSDPTag").orElse(""))
        .filter(tag -> !tag.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  /** The term of C.1 for one of OMA's ServiceType numbers. */
  private static String serviceType(String number) {
    List<String> terms = Arrays.asList("", "1.1", "1.2", "1.3.1.1", "1.3.2", "1.3.2");
    long index = number.equals("228") ? 1 : XmlValues.unsigned(number).orElse(0);
    return index < terms.size() ? terms.get((int) index) : "1.3";
  }
}
