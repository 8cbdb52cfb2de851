package org.airguide.api.http;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** Hears how work in the background ended. Exactly one method is called, once. */
@ConsumerType
public interface Outcome<T> {
  /** A {@link Response} is lent: read it before the call returns. */
  void succeeded(T result) throws IOException;

  /** The client reports no finding for it, so that is for the caller to do. */
  void failed(HttpFailure failure);
}
