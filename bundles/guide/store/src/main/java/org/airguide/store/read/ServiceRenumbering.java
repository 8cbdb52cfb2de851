package org.airguide.store.read;

import java.util.Collections;
import java.util.List;
import org.airguide.api.model.Key;

/** Says which services are one, under old ids and new, while a head-end renumbers them. */
public interface ServiceRenumbering {
  /** Each service is only itself. */
  ServiceRenumbering NONE = new ServiceRenumbering() {};

  /** The services that this one is listed in place of, the best first. */
  default List<Key> predecessors(Key service) {
    return Collections.emptyList();
  }

  /** The service that is listed in place of this one, or else itself. */
  default Key successor(Key service) {
    return service;
  }
}
