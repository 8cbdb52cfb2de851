package org.airguide.guide.query;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Area;
import org.airguide.api.model.Service;
import org.airguide.api.model.Texts;

/** A service with what a list chooses and sorts it by, worked out once. */
final class ListedService {
  final Service service;
  final Texts names;
  final long weight;
  final Map<String, Set<String>> audience;
  final Optional<Area> area;
  final boolean hidden;

  /**
   * Each part follows its length, so that 9.2 sorts before 9.10 and 10.1, and no number comes last.
   */
  final String channel;

  ListedService(Service service) {
    this.service = service;
    names = service.names();
    weight = service.weight();
    audience = service.audience();
    area = service.area();
    hidden = service.isHidden();
    StringBuilder parts = new StringBuilder();
    for (String part : service.channel().orElse("").split("\\.", -1)) {
      parts.append(part.isEmpty() ? Character.MAX_VALUE : (char) part.length()).append(part);
    }
    channel = parts.toString();
  }
}
