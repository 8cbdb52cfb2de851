package org.airguide.base.carousel;

import java.io.IOException;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;

/** An FDT Instance (RFC 6726 3.4.2), as FLUTE has parsed it. It is lent for one call. */
public interface FdtInstance {
  /** Takes one File element. */
  interface FileVisitor {
    void visit(ObjectAddress file) throws IOException;
  }

  Session session();

  /** The address of the table itself, at TOI 0. */
  ObjectAddress address();

  /** Its FDT Instance ID. ROUTE sends none, so there it counts the changes of the table. */
  int id();

  /** Its Expires, in NTP seconds, or 0. */
  long expires();

  /** Whether it says, by FullFDT, that the session carries no other file. */
  boolean isFull();

  /** Shows its files in order, each with the attributes that it inherits. */
  void forEachFile(FileVisitor visitor) throws IOException;
}
