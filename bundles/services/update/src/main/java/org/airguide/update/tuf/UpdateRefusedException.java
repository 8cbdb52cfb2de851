package org.airguide.update.tuf;

import java.io.IOException;
import org.airguide.api.finding.FindingCode;

/** Says why metadata or a file is not taken. */
public final class UpdateRefusedException extends IOException {
  private static final long serialVersionUID = 1;

  private final transient FindingCode code;

  public UpdateRefusedException(FindingCode code, String cause) {
    super(cause);
    this.code = code;
  }

  public FindingCode code() {
    return code;
  }
}
