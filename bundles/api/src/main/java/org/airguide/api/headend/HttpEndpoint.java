package org.airguide.api.headend;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** Answers HTTP requests to a head-end, from many threads. */
@ConsumerType
public interface HttpEndpoint {
  /** One that has nothing to serve. */
  HttpEndpoint NONE = query -> HttpReply.text(404, "nothing is served here");

  HttpReply answer(HttpQuery query) throws IOException;
}
