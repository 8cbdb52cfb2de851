package org.airguide.oma.sgdd;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;

/** What reception needs to remember of an SGDD. Its list of fragments is in the store. */
public final class Sgdd {
  public final String id;
  public final long version;
  public final ObjectAddress source;
  public final List<SgduDeclaration> units;

  /** The units with a fragment of interest that was missing when the descriptor was read. */
  public final List<SgduDeclaration> lacking;

  /** Its UnicastServerURLs, and those of them that have the broadcast guide (OMA SG 6.2). */
  public final List<String> entryPoints = new ArrayList<>(0);

  public final List<String> servers = new ArrayList<>(0);

  /** Whether its servers take the published form of a query. */
  public boolean published;

  Sgdd(
      String id,
      long version,
      ObjectAddress source,
      List<SgduDeclaration> units,
      List<SgduDeclaration> lacking) {
    this.id = id;
    this.version = version;
    this.source = source;
    this.units = units;
    this.lacking = lacking;
  }

  /** Lets go of what only fetching needs, once that has taken note. */
  public void forgetIds() {
    for (SgduDeclaration declaration : units) {
      declaration.idLists.clear();
      declaration.servers = Collections.emptyList();
    }
    servers.clear();
  }
}
