package org.airguide.store.read;

import java.io.IOException;
import java.util.List;
import org.airguide.api.model.Key;

/** Says which services are one, under old ids and new, while a head-end renumbers them. */
public interface ServiceRenumbering {
  /** The services that this one is listed in place of, the best first. */
  List<Key> predecessors(Key service) throws IOException;

  /** The service that is listed in place of this one, or else itself. */
  Key successor(Key service) throws IOException;
}
