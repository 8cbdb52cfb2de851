package org.airguide.oma;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;

/** What reception needs to remember of an SGDD. Its list of fragments is in the store. */
final class Descriptor {
  final String id;
  final long version;
  final ObjectAddress source;
  final List<DeclaredUnit> units;

  /** The units with a fragment of interest that was missing when the descriptor was read. */
  final List<DeclaredUnit> lacking;

  /** Its UnicastServerURLs, and those of them that have the broadcast guide (OMA SG 6.2). */
  final List<String> entryPoints = new ArrayList<>(0);

  final List<String> servers = new ArrayList<>(0);

  /** Whether its servers take the published form of a query. */
  boolean published;

  Descriptor(
      String id,
      long version,
      ObjectAddress source,
      List<DeclaredUnit> units,
      List<DeclaredUnit> lacking) {
    this.id = id;
    this.version = version;
    this.source = source;
    this.units = units;
    this.lacking = lacking;
  }

  /** Lets go of what only fetching needs, once that has taken note. */
  void forgetIds() {
    for (DeclaredUnit unit : units) {
      unit.idLists.clear();
      unit.servers = Collections.emptyList();
    }
    servers.clear();
  }
}
