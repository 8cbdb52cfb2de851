package org.airguide.xmltv;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.KeyHash;

/**
 * Names channels as XMLTV wants them, with dots. An id comes from the service's global id, or else
 * its own, so that it outlasts a new name, a new number and a recording in another folder.
 */
final class ChannelIds {
  private static final int LONGEST = 100;
  private static final int LONGEST_LABEL = 40;

  private ChannelIds() {}

  /** Services that would share an id are told apart by their own ids, and then by their origins. */
  static Map<Key, String> of(List<Service> services) {
    Map<Key, String> ids = new HashMap<>();
    services.forEach(service -> ids.put(service.key(), plain(nameOf(service))));
    separate(services, ids, Key::id);
    separate(services, ids, Key::toString);
    return ids;
  }

  private static void separate(
      List<Service> services, Map<Key, String> ids, Function<Key, String> mark) {
    Map<String, Long> uses =
        ids.values().stream().collect(Collectors.groupingBy(id -> id, Collectors.counting()));
    for (Service service : services) {
      if (uses.getOrDefault(ids.get(service.key()), 0L) > 1) {
        ids.put(service.key(), hashed(nameOf(service), mark.apply(service.key())));
      }
    }
  }

  private static String nameOf(Service service) {
    return service.globalId().filter(id -> !id.isEmpty()).orElse(service.key().id());
  }

  private static String plain(String name) {
    return name.length() <= LONGEST && name.matches("[-a-zA-Z0-9]+(\\.[-a-zA-Z0-9]+)+")
        ? name
        : hashed(name, "");
  }

  private static String hashed(String name, String mark) {
    String label =
        name.substring(Math.max(0, name.length() - LONGEST))
            .toLowerCase(Locale.ROOT)
            .replaceFirst("(?s).*[:/](?=.)", "")
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    long hash = KeyHash.of(mark.isEmpty() ? name : name + " " + mark);
    return String.format(
        Locale.ROOT,
        "%s.%08x.airguide",
        label.isEmpty() ? "channel" : label.substring(0, Math.min(label.length(), LONGEST_LABEL)),
        (int) (hash ^ hash >>> 32));
  }
}
