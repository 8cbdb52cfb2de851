package org.airguide.api.headend;

import java.io.IOException;
import java.util.Map;
import org.airguide.api.delivery.Session;
import org.osgi.annotation.versioning.ConsumerType;

/** Takes the objects to send. */
@ConsumerType
public interface CarouselSink {
  /**
   * Opens a session, which has a TSI. The first one opened is where the guide starts.
   *
   * @param attributes more for the root of its FDT, each by its name or as {@code {namespace}name}
   */
  void open(Session session, Map<String, String> attributes);

  /** Adds an object. A session that has not been opened is, with no further attributes. */
  void add(CarouselObject object) throws IOException;
}
