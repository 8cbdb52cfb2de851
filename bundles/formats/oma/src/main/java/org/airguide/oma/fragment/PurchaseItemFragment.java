package org.airguide.oma.fragment;

import java.util.List;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Span;
import org.airguide.oma.element.DialectElement;

/** A PurchaseItem fragment (OMA SG 5.1.2.6). */
final class PurchaseItemFragment extends OmaFragment implements PurchaseItem {
  PurchaseItemFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public boolean isClosed() {
    return root.isSet("closed");
  }

  @Override
  public Span onSale() {
    return root.span("StartTime", "EndTime");
  }

  @Override
  public List<String> itemIds() {
    return root.values("PurchaseItemReference");
  }

  @Override
  public List<String> dependencyIds() {
    return root.values("DependencyReference");
  }

  @Override
  public List<String> exclusionIds() {
    return root.values("ExclusionReference");
  }

  @Override
  public Optional<String> globalId() {
    return root.value("globalPurchaseItemID");
  }
}
