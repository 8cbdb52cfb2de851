package org.airguide.api.finding;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that counts findings and passes them to listeners. */
@ProviderType
public interface FindingLog {
  /** The latest finding of each code, which carries that code's count, in order of code. */
  List<Finding> summary();

  /** Those of them that are errors, and have not been {@linkplain Findings#cleared cleared}. */
  List<Finding> errors();

  /**
   * What is wrong now, one finding for each code, in order of code: the errors, and warnings about
   * a state, such as silence. It has those too that are still too young to have been reported.
   */
  List<Finding> holding();

  /** Waits, for a second at most, until listeners have heard what was reported before this call. */
  void flush();
}
