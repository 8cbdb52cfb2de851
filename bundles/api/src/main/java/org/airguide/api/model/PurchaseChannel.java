package org.airguide.api.model;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** Someone who sells items. */
@ProviderType
public interface PurchaseChannel extends Fragment {
  Texts names();

  Texts descriptions();

  /** The code of the one operator whose customers may use it. */
  Optional<String> operator();

  List<String> purchaseUrls();

  List<String> portalUrls();

  Optional<String> contact();

  List<Terms> terms();
}
