package org.airguide.ipdc.model;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;

/** A ServiceBundle fragment (TS 102 471 5.5), which is what a Purchase sells. */
final class ServiceBundleFragment extends EsgFragment implements PurchaseItem {
  ServiceBundleFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  @Override
  public Set<String> references() {
    return new LinkedHashSet<>(serviceIds());
  }

  @Override
  public Texts names() {
    return texts(root, "ServiceBundleName");
  }

  @Override
  public Texts descriptions() {
    return texts(root, "ServiceBundleDescription");
  }

  @Override
  public boolean isClosed() {
    return false;
  }

  @Override
  public Span onSale() {
    return Span.ALWAYS;
  }

  @Override
  public List<String> contentIds() {
    return Collections.emptyList();
  }

  @Override
  public Map<String, Set<String>> scheduleWindows() {
    return Collections.emptyMap();
  }

  @Override
  public List<String> itemIds() {
    return Collections.emptyList();
  }

  @Override
  public List<String> dependencyIds() {
    return Collections.emptyList();
  }

  @Override
  public List<String> exclusionIds() {
    return Collections.emptyList();
  }
}
