package org.airguide.ipdc.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;

/** A PurchaseChannel fragment (TS 102 471 5.9). */
final class EsgPurchaseChannelFragment extends EsgFragment implements PurchaseChannel {
  EsgPurchaseChannelFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  @Override
  public Texts names() {
    return texts(root, "Name");
  }

  @Override
  public Texts descriptions() {
    return texts(root, "Description");
  }

  @Override
  public Optional<String> operator() {
    return Optional.empty();
  }

  @Override
  public List<String> purchaseUrls() {
    return Collections.emptyList();
  }

  @Override
  public List<String> portalUrls() {
    return root.values("PortalURL");
  }

  @Override
  public Optional<String> contact() {
    return root.value("ContactInfo");
  }
}
