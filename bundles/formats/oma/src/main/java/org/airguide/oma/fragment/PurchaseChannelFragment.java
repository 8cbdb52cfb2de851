package org.airguide.oma.fragment;

import java.util.List;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.oma.element.DialectElement;

/** A PurchaseChannel fragment (OMA SG 5.1.2.8), with the draft's Selector. */
final class PurchaseChannelFragment extends OmaFragment implements PurchaseChannel {
  PurchaseChannelFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Optional<String> operator() {
    return root.value("Selector").filter(code -> !code.isEmpty());
  }

  @Override
  public List<String> purchaseUrls() {
    return DialectElement.plain(root.within("PurchaseURL"));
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
