package org.airguide.viewer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/** A profile's name, languages and channels. It is changed only as a fresh copy. */
final class ChannelChoices {
  private static final int MAX_SERVICES = 2000;

  String name = "";
  List<String> languages = Collections.emptyList();
  final List<ServiceIdentity> favourites = new ArrayList<>();
  final List<ServiceIdentity> hidden = new ArrayList<>();

  /** Those that come first. */
  final List<ServiceIdentity> order = new ArrayList<>();

  static ChannelChoices read(FieldReader in) {
    ChannelChoices choices = new ChannelChoices();
    choices.name = in.text();
    choices.languages = in.list();
    for (List<ServiceIdentity> list : choices.lists()) {
      for (int left = in.count(); left > 0; left--) {
        list.add(new ServiceIdentity(in));
      }
    }
    return choices;
  }

  void write(FieldWriter out) {
    out.text(name).list(languages);
    for (List<ServiceIdentity> list : lists()) {
      out.varint(list.size());
      list.forEach(one -> one.write(out));
    }
  }

  ChannelChoices copy() {
    ChannelChoices copy = new ChannelChoices();
    copy.name = name;
    copy.languages = languages;
    copy.favourites.addAll(favourites);
    copy.hidden.addAll(hidden);
    copy.order.addAll(order);
    return copy;
  }

  List<List<ServiceIdentity>> lists() {
    return Arrays.asList(favourites, hidden, order);
  }

  /** Adds a service to a list, or takes out all that stands for it. */
  static void mark(List<ServiceIdentity> list, ServiceIndex index, Key key, boolean marked) {
    ServiceIdentity service = index.listed(key);
    list.removeIf(kept -> index.find(kept).contains(service));
    if (marked) {
      list.add(service);
    }
    checkLimit(list);
  }

  /**
   * Moves a service among those that are shown. The order is kept as far down as it has been
   * touched, and those that are away or hidden keep their places behind their neighbours.
   */
  void move(ServiceIndex index, List<Service> shown, Key key, int position) {
    List<Key> keys = shown.stream().map(Service::key).collect(Collectors.toList());
    ServiceIdentity moved = index.listed(key);
    if (!keys.remove(key) || position < 0 || position > keys.size()) {
      throw new IllegalArgumentException(
          "the service must be shown, and its position from 0 to " + keys.size());
    }
    order.removeIf(kept -> index.find(kept).contains(moved));
    Set<Key> ordered = index.keysOf(order);
    keys.subList(0, position).stream()
        .filter(one -> !ordered.contains(one))
        .forEach(one -> order.add(index.listed(one)));
    int place = 0;
    for (int i = 0; i < order.size() && position > 0; i++) {
      place =
          index.find(order.get(i)).contains(index.listed(keys.get(position - 1))) ? i + 1 : place;
    }
    order.add(place, moved);
    checkLimit(order);
  }

  private static void checkLimit(List<ServiceIdentity> list) {
    if (list.size() > MAX_SERVICES) {
      throw new IllegalArgumentException(
          "past the limit of " + MAX_SERVICES + " services in one list");
    }
  }
}
