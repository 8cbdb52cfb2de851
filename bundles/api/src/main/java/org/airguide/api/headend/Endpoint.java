package org.airguide.api.headend;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** Answers HTTP requests to a head-end, from many threads. */
@ConsumerType
public interface Endpoint {
  /** One that has nothing to serve. */
  Endpoint NONE = query -> Reply.text(404, "nothing is served here");

  Reply answer(Query query) throws IOException;
}
