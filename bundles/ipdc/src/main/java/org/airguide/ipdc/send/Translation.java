package org.airguide.ipdc.send;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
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
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.ipdc.model.Schemes;
import org.airguide.wire.Form;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.model.Ages;
import org.airguide.wire.model.Money;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/** Writes OMA's fragments as the ESG's. What the ESG has no words for is left out. */
final class Translation {
  /** The fragments made so far. */
  final List<XmlElement> fragments = new ArrayList<>();

  /** The pictures that they name and that travel as auxiliary data, by URI. */
  final Map<String, byte[]> pictures = new LinkedHashMap<>();

  private final Survey survey;
  private final Session fileSession;

  Translation(Survey survey, Session fileSession) {
    this.survey = survey;
    this.fileSession = fileSession;
  }

  void add(Tag source) throws MalformedException {
    EventXml events = new EventXml(survey);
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
          fragments.add(new AcquisitionXml(survey, fileSession, source).write());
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

  private XmlElement service(Tag source) {
    String id = Survey.idOf(source);
    List<XmlElement> parts = names("ServiceName", source);
    List<XmlElement> own = new ArrayList<>();
    String channel =
        Stream.of("MajorChannelNum", "MinorChannelNum")
            .flatMap(name -> source.within(name).stream().limit(1))
            .map(Xml::wordsOf)
            .collect(Collectors.joining("."));
    if (channel.matches("0|[1-9]\\d{0,3}")) {
      parts.add(Xml.leaf("ServiceNumber", channel));
    } else if (!channel.isEmpty()) {
      own.add(Xml.leaf("ag:Channel", channel));
    }
    parts.addAll(pictures("ServiceLogo", source));
    parts.addAll(descriptions("ServiceDescription", source));
    parts.addAll(genres("ServiceGenre", source));
    source.values("ServiceType").stream()
        .map(Translation::serviceType)
        .filter(term -> !term.isEmpty())
        .distinct()
        .forEach(
            term ->
                parts.add(Xml.element("ServiceType", "href", Schemes.SERVICE_TYPE + ":" + term)));
    parts.addAll(ratings(source));
    languages(source).stream().limit(1).forEach(tag -> parts.add(Xml.leaf("ServiceLanguage", tag)));
    new EventXml(survey)
        .leading(id)
        .forEach(access -> parts.add(Xml.reference("AcquisitionRef", access)));
    source.number("weight").ifPresent(weight -> own.add(Xml.leaf("ag:Weight", weight)));
    List<String> types = source.values("ServiceType");
    if (source.flag("hidden").orElse(false)
        || (!types.isEmpty() && Arrays.asList("9", "13").containsAll(types))) {
      own.add(Xml.leaf("ag:Hidden", true));
    }
    if (!own.isEmpty()) {
      parts.add(Xml.typed("PrivateData", "ag:ListingType").withChildren(own));
    }
    return Xml.element("Service", "serviceID", id).withChildren(parts);
  }

  private XmlElement content(Tag source) {
    List<XmlElement> parts = Xml.texts("Title", source.all("Name"));
    parts.addAll(pictures("MediaTitle", source));
    Survey.idsOf(source, "ServiceReference")
        .forEach(id -> parts.add(Xml.reference("ServiceRef", id)));
    parts.addAll(descriptions("Synopsis", source));
    parts.addAll(genres("Genre", source));
    parts.addAll(ratings(source));
    languages(source).forEach(tag -> parts.add(Xml.leaf("Language", tag)));
    source
        .value("Length")
        .flatMap(text -> Values.duration(text, Duration.ofMinutes(1)))
        .ifPresent(length -> parts.add(Xml.leaf("Duration", length)));
    return Xml.element("Content", "contentID", Survey.idOf(source)).withChildren(parts);
  }

  /** A bundle cannot hold others, so it lists their services. */
  private XmlElement bundle(Tag source) {
    List<XmlElement> parts = names("ServiceBundleName", source);
    parts.addAll(descriptions("ServiceBundleDescription", source));
    Set<String> services = new LinkedHashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<Tag> items = new ArrayDeque<>(Collections.singleton(source));
    while (!items.isEmpty()) {
      Tag item = items.pop();
      services.addAll(Survey.idsOf(item, "ServiceReference"));
      Survey.idsOf(item, "PurchaseItemReference").stream()
          .filter(seen::add)
          .forEach(id -> survey.find(id).ifPresent(items::add));
    }
    services.forEach(id -> parts.add(Xml.reference("ServiceRef", id)));
    parts.addAll(ratings(source));
    return Xml.element("ServiceBundle", "serviceBundleID", Survey.idOf(source)).withChildren(parts);
  }

  /** A purchase has one period, so there is one for each PriceInfo. */
  private void purchases(Tag source) {
    List<Tag> infos =
        source.has("PriceInfo")
            ? source.all("PriceInfo")
            : Collections.singletonList(source.part("PriceInfo"));
    for (int i = 0; i < infos.size(); i++) {
      List<XmlElement> parts = new ArrayList<>();
      parts.add(
          Xml.reference("ServiceBundleRef", Survey.targetOf(source.part("PurchaseItemReference"))));
      infos
          .get(i)
          .all("MonetaryPrice")
          .forEach(
              price ->
                  parts.add(
                      Xml.element("Price", "currency", price.attribute("currency").orElse(""))
                          .withText(price.text().trim())));
      String period = infos.get(i).value("SubscriptionPeriod").orElse("");
      String count = period.replaceAll("\\D", "");
      Money.unitOf(period)
          .ifPresent(
              unit ->
                  parts.add(
                      Xml.element("UsageConstraints")
                          .plus(
                              Xml.element(
                                      "QuantityUnit",
                                      "href",
                                      EsgTypes.OWN_NAMESPACE + ":unit:" + unit)
                                  .plus(Xml.leaf("tva:Name", unit)),
                              Xml.element("QuantityRange", "min", count, "max", count))));
      parts.addAll(descriptions("Description", source));
      Survey.idsOf(source, "PurchaseChannelReference")
          .forEach(
              id ->
                  parts.add(
                      Xml.element("PurchaseRequest")
                          .plus(
                              Xml.leaf("DRMSystem", "urn:dvb:casystemid:0"),
                              Xml.reference("PurchaseChannelIDRef", id))));
      Map<String, String> attributes = new LinkedHashMap<>();
      attributes.put("purchaseID", Survey.idOf(source) + (i == 0 ? "" : "/" + (i + 1)));
      source
          .value("validFrom")
          .flatMap(Values::time)
          .ifPresent(time -> attributes.put("start", time.toString()));
      source
          .value("validTo")
          .flatMap(Values::time)
          .ifPresent(time -> attributes.put("end", time.toString()));
      fragments.add(Xml.element("Purchase").withAttributes(attributes).withChildren(parts));
    }
  }

  private static XmlElement channel(Tag source) {
    List<XmlElement> parts = names("Name", source);
    parts.addAll(descriptions("Description", source));
    Stream.concat(source.all("PortalURL").stream(), source.within("PurchaseURL").stream())
        .limit(1)
        .forEach(url -> parts.add(Xml.leaf("PortalURL", url.text().trim())));
    source.value("ContactInfo").ifPresent(contact -> parts.add(Xml.leaf("ContactInfo", contact)));
    return Xml.element("PurchaseChannel", "purchaseChannelID", Survey.idOf(source))
        .withChildren(parts);
  }

  private List<XmlElement> pictures(String name, Tag source) {
    Set<String> uris = new LinkedHashSet<>();
    for (Tag reference : source.all("PreviewDataReference")) {
      Tag picture = survey.find(Survey.targetOf(reference)).orElse(reference).part("Picture");
      Optional<byte[]> bytes = picture.value("PictureData").flatMap(Values::base64);
      if (reference.attribute("usage").orElse("0").matches("[02]")
          && (bytes.isPresent() || picture.has("PictureURI"))) {
        String uri =
            picture
                .value("PictureURI")
                .orElse("picture-" + Long.toHexString(Hash.of(Survey.targetOf(reference))));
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
                Xml.element(name)
                    .plus(Xml.element("mpeg7:TitleImage").plus(Xml.leaf("mpeg7:MediaUri", uri))))
        .collect(Collectors.toList());
  }

  /** The schemas ask for at least one. */
  private static List<XmlElement> names(String name, Tag source) {
    List<XmlElement> names = Xml.texts(name, source.all("Name"));
    if (names.isEmpty()) {
      names.add(Xml.element(name));
    }
    return names;
  }

  /** A head-end may split a description over several elements, and label only the last. */
  private static List<XmlElement> descriptions(String name, Tag source) {
    List<XmlElement> pieces = Xml.texts(name, source.all("Description"));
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
        .map(text -> Xml.element(name, "xml:lang", text.getKey()).withText(text.getValue()))
        .collect(Collectors.toList());
  }

  private static List<XmlElement> genres(String name, Tag source) {
    return source.all("Genre").stream()
        .filter(genre -> genre.value("href").isPresent() || !Xml.wordsOf(genre).isEmpty())
        .map(
            genre ->
                Xml.element(
                        name,
                        "href",
                        genre
                            .value("href")
                            .orElse(
                                EsgTypes.OWN_NAMESPACE
                                    + ":genre:"
                                    + Form.encode(Xml.wordsOf(genre))))
                    .withChildren(Xml.texts("tva:Name", Collections.singletonList(genre))))
        .collect(Collectors.toList());
  }

  private static List<XmlElement> ratings(Tag source) {
    List<String> labels = new ArrayList<>();
    for (Tag rating : source.all("ParentalRating")) {
      // A level within a registered system is no age.
      labels.add(
          rating.value("ratingSystem").isPresent()
              ? rating
                  .value("ratingValueName")
                  .orElse("oma:" + rating.value("ratingSystem").get() + ":" + Xml.wordsOf(rating))
              : Xml.wordsOf(rating));
    }
    for (Tag advisory : source.all("ContentAdvisoryRatings")) {
      labels.add(
          advisory.within("RatingValueString").stream()
              .map(Xml::wordsOf)
              .filter(words -> !words.isEmpty())
              .sorted(Comparator.comparing(words -> Ages.in(words) < 0))
              .collect(Collectors.joining(" ")));
    }
    return labels.stream()
        .filter(label -> !label.isEmpty())
        .map(
            label ->
                Xml.element("ParentalGuidance")
                    .plus(
                        label.equals(Integer.toString(Ages.in(label)))
                            ? Xml.leaf("mpeg7:MinimumAge", label)
                            : Xml.element(
                                    "mpeg7:ParentalRating",
                                    "href",
                                    EsgTypes.OWN_NAMESPACE + ":rating:" + Form.encode(label))
                                .plus(Xml.leaf("mpeg7:Name", label))))
        .collect(Collectors.toList());
  }

  private static List<String> languages(Tag source) {
    return source.all("AudioLanguage").stream()
        .map(track -> track.attribute("languageSDPTag").orElse(""))
        .filter(tag -> !tag.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  /** The term of C.1 for one of OMA's ServiceType numbers. */
  private static String serviceType(String number) {
    List<String> terms = Arrays.asList("", "1.1", "1.2", "1.3.1.1", "1.3.2", "1.3.2");
    long index = number.equals("228") ? 1 : Values.unsigned(number).orElse(0);
    return index < terms.size() ? terms.get((int) index) : "1.3";
  }
}
