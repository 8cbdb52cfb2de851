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
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/** One announced service, with its references looked up (TS 26.346 11.2). */
final class UserService {
  static final String GUIDE_CLASS = "urn:oma:bcast:oma_bsc:sg:1.0";

  private static final int MAX_SERVICES = 256;
  private static final int MAX_DELIVERIES = 8;

  final String id;
  final String serviceClass;
  final XmlElement xml;
  final Item bundle;
  final List<Delivery> deliveries = new ArrayList<>();
  final List<Timetable> timetables = new ArrayList<>();

  private UserService(XmlElement xml, Item bundle, Metadata metadata, Consumer<String> missing)
      throws MalformedException {
    Tag tag = new Tag(xml);
    this.xml = xml;
    this.bundle = bundle;
    this.id = tag.value("serviceId").orElse("");
    this.serviceClass = tag.value("serviceClass").orElse("");
    BiFunction<Optional<String>, Item.Kind, Optional<Item>> lookUp =
        (uri, kind) -> {
          Optional<Item> found = uri.flatMap(name -> metadata.find(name, kind));
          if (uri.isPresent() && !found.isPresent()) {
            missing.accept(
                Text.excerpt(id) + " names " + Text.excerpt(uri.get()) + ", which has not come");
          }
          return found;
        };
    for (XmlElement method : xml.children("deliveryMethod")) {
      Tag uris = new Tag(method);
      Optional<Item> sdp = lookUp.apply(uris.value("sessionDescriptionURI"), Item.Kind.SDP);
      if (deliveries.size() == MAX_DELIVERIES) {
        missing.accept(
            Text.excerpt(id) + " is past the limit of " + MAX_DELIVERIES + " delivery methods");
        break;
      }
      if (sdp.isPresent()) {
        Optional<Item> procedure =
            lookUp.apply(uris.value("associatedProcedureDescriptionURI"), Item.Kind.ADP);
        deliveries.add(
            new Delivery(method, sdp.get(), procedure, areasIn(tag.part("availabilityInfo"))));
      }
    }
    Optional<Item> schedule =
        lookUp.apply(tag.part("schedule").value("scheduleDescriptionURI"), Item.Kind.SCHEDULE);
    if (schedule.isPresent()) {
      for (Tag one : new Tag(schedule.get().xml()).all("serviceSchedule")) {
        if (one.value("serviceId").orElse(id).equals(id)) {
          timetables.add(new Timetable(one));
        }
      }
    }
  }

  /**
   * Every service of an announcement channel.
   *
   * @param missing is told of what cannot be looked up
   */
  static List<UserService> all(Metadata metadata, Consumer<String> missing)
      throws MalformedException {
    Map<String, UserService> byId = new LinkedHashMap<>();
    Budget budget = new Budget();
    for (Item bundle : metadata.bundles()) {
      for (XmlElement xml : bundle.xml().children("userServiceDescription")) {
        UserService service = new UserService(xml, bundle, metadata, missing);
        if (byId.size() == MAX_SERVICES || !budget.covers(service)) {
          missing.accept(Text.excerpt(service.id) + " and later services are past the limits");
          return new ArrayList<>(byId.values());
        }
        byId.put(service.id, service);
      }
    }
    return new ArrayList<>(byId.values());
  }

  static Set<Integer> areasIn(Tag element) {
    Set<Integer> areas = new TreeSet<>();
    for (Tag area : element.within("serviceArea")) {
      Values.unsigned(area.text().trim())
          .ifPresent(number -> areas.add((int) Math.min(number, 1 << 16)));
    }
    return areas;
  }

  /** Whether it carries an OMA guide, rather than something to watch or download. */
  boolean isGuide() {
    return serviceClass.matches("(?i)urn:oma:bcast:oma_bsc:c?sg:.*");
  }

  /** Whether it and a delivery's description are valid. While the time is unknown, all are. */
  boolean isValid(Delivery delivery, Optional<Instant> now) {
    return !now.isPresent()
        || (bundle.validity.includes(now.get()) && delivery.sdp.validity.includes(now.get()));
  }

  /** Services may share a large fragment, so each use of one is counted. */
  private static final class Budget {
    private long left = 2 << 20;

    boolean covers(UserService service) {
      service.deliveries.forEach(
          one ->
              left -=
                  one.sdp.bytes.length + one.procedure.map(item -> item.bytes.length).orElse(0));
      service.timetables.forEach(one -> left -= one.weight());
      return left >= 0;
    }
  }
}
