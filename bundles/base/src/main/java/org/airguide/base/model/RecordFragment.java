package org.airguide.base.model;

import java.util.Collections;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;

/** What a fragment knows from its record. On its own, it is a fragment of no known type. */
public class RecordFragment implements Fragment {
  private final FragmentRecord record;
  private final Element element;

  public RecordFragment(FragmentRecord record, Element element) {
    this.record = record;
    this.element = element;
  }

  @Override
  public final Key key() {
    return record.key();
  }

  @Override
  public final long version() {
    return record.version();
  }

  @Override
  public final Span validity() {
    return record.validity();
  }

  @Override
  public final boolean isStale() {
    return record.isStale();
  }

  @Override
  public final Element element() {
    return element;
  }

  @Override
  public Set<String> references() {
    return Collections.emptySet();
  }

  @Override
  public final String toString() {
    return element.name() + " " + key().id() + " version " + version();
  }
}
