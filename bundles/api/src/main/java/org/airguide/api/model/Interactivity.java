package org.airguide.api.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** Ties interactive media, such as a vote, to a service, content, a schedule or a time. */
@ProviderType
public interface Interactivity extends Fragment {
  Texts types();

  /** The group id of its media documents. */
  String mediaGroup();

  /** Whether to fetch its media ahead of time. */
  boolean preListens();

  List<String> serviceIds();

  List<String> contentIds();

  /** For each schedule, the ids of the presentation windows meant; none means all. */
  Map<String, Set<String>> scheduleWindows();

  List<Span> windows();

  List<Terms> terms();
}
