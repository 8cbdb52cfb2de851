package org.airguide.oma;

import java.util.List;
import org.airguide.api.delivery.ObjectAddress;

/** What reception needs to remember of an SGDD. Its list of fragments is in the store. */
final class Descriptor {
  final String id;
  final ObjectAddress source;
  final List<DeclaredUnit> units;

  /** The units with a fragment of interest that was missing when the descriptor was read. */
  final List<DeclaredUnit> lacking;

  Descriptor(
      String id, ObjectAddress source, List<DeclaredUnit> units, List<DeclaredUnit> lacking) {
    this.id = id;
    this.source = source;
    this.units = units;
    this.lacking = lacking;
  }
}
