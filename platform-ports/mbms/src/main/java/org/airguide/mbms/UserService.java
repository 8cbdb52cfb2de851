package org.airguide.mbms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/** One announced service, with its references looked up (TS 26.346 11.2). */
public final class UserService {
  public static final String GUIDE_CLASS = "urn:oma:bcast:oma_bsc:sg:1.0";

  private static final int MAX_SERVICES = 256;
  private static final int MAX_DELIVERIES = 8;

  final String id;
  final String serviceClass;
  final XmlElement xml;
  final MetadataFragment bundle;
  final List<DeliveryMethod> methods = new ArrayList<>();
  final List<ServiceSchedule> schedules = new ArrayList<>();

  private UserService(
      XmlElement xml,
      MetadataFragment bundle,
      AnnouncementMetadata metadata,
      Consumer<String> missing)
      throws MalformedException {
    LenientElement element = new LenientElement(xml);
    this.xml = xml;
    this.bundle = bundle;
    this.id = element.value("serviceId").orElse("");
    this.serviceClass = element.value("serviceClass").orElse("");
    BiFunction<Optional<String>, MetadataFragment.Kind, Optional<MetadataFragment>> lookUp =
        (uri, kind) -> {
          Optional<MetadataFragment> found = uri.flatMap(name -> metadata.find(name, kind));
          if (uri.isPresent() && !found.isPresent()) {
            missing.accept(
                UntrustedText.excerpt(id)
                    + " names "
                    + UntrustedText.excerpt(uri.get())
                    + ", which has not come");
          }
          return found;
        };
    for (XmlElement method : xml.children("deliveryMethod")) {
      LenientElement uris = new LenientElement(method);
      Optional<MetadataFragment> sdp =
          lookUp.apply(uris.value("sessionDescriptionURI"), MetadataFragment.Kind.SDP);
      if (methods.size() == MAX_DELIVERIES) {
        missing.accept(
            UntrustedText.excerpt(id)
                + " is past the limit of "
                + MAX_DELIVERIES
                + " delivery methods");
        break;
      }
      if (sdp.isPresent()) {
        Optional<MetadataFragment> procedure =
            lookUp.apply(
                uris.value("associatedProcedureDescriptionURI"), MetadataFragment.Kind.ADP);
        methods.add(
            new DeliveryMethod(
                method, sdp.get(), procedure, areasIn(element.part("availabilityInfo"))));
      }
    }
    Optional<MetadataFragment> schedule =
        lookUp.apply(
            element.part("schedule").value("scheduleDescriptionURI"),
            MetadataFragment.Kind.SCHEDULE);
    if (schedule.isPresent()) {
      for (LenientElement one : new LenientElement(schedule.get().xml()).all("serviceSchedule")) {
        if (one.value("serviceId").orElse(id).equals(id)) {
          schedules.add(new ServiceSchedule(one));
        }
      }
    }
  }

  /**
   * Every service of an announcement channel.
   *
   * @param missing is told of what cannot be looked up
   */
  static List<UserService> all(AnnouncementMetadata metadata, Consumer<String> missing)
      throws MalformedException {
    Map<String, UserService> byId = new LinkedHashMap<>();
    Budget budget = new Budget();
    for (MetadataFragment bundle : metadata.bundles()) {
      for (XmlElement xml : bundle.xml().children("userServiceDescription")) {
        UserService service = new UserService(xml, bundle, metadata, missing);
        if (byId.size() == MAX_SERVICES || !budget.covers(service)) {
          missing.accept(
              UntrustedText.excerpt(service.id) + " and later services are past the limits");
          return new ArrayList<>(byId.values());
        }
        byId.put(service.id, service);
      }
    }
    return new ArrayList<>(byId.values());
  }

  static Set<Integer> areasIn(LenientElement element) {
    Set<Integer> areas = new TreeSet<>();
    for (LenientElement area : element.within("serviceArea")) {
      XmlValues.unsigned(area.text().trim())
          .ifPresent(number -> areas.add((int) Math.min(number, 1 << 16)));
    }
    return areas;
  }

  /** Whether it carries an OMA guide, rather than something to watch or download. */
  boolean isGuide() {
    return serviceClass.matches("(?i)urn:oma:bcast:oma_bsc:c?sg:.*");
  }

  /** Whether it and a delivery's description are valid. While the time is unknown, all are. */
  boolean isValid(DeliveryMethod method, Optional<Instant> now) {
    return !now.isPresent()
        || (bundle.validity.includes(now.get()) && method.sdp.validity.includes(now.get()));
  }

  /** Services may share a large fragment, so each use of one is counted. */
  private static final class Budget {
    private long left = 2 << 20;

    boolean covers(UserService service) {
      service.methods.forEach(
          one ->
              left -=
                  one.sdp.bytes.length
                      + one.procedure.map(fragment -> fragment.bytes.length).orElse(0));
      service.schedules.forEach(one -> left -= one.weight());
      return left >= 0;
    }
  }
}
