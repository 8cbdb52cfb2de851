package org.airguide.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The store itself failed, as opposed to the input that was being put into it. */
public final class StoreException extends IOException {
  private static final long serialVersionUID = 1;

  public StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
