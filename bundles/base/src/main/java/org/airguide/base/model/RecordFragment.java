package org.airguide.base.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Span;
import org.airguide.api.model.Terms;

/**
 * What a fragment knows from its record, and the answers for a format that says no more. On its
 * own, it is a fragment of no known type.
 */
public class RecordFragment implements Fragment {
  /** The weight that OMA gives a service that states none, which puts it last. */
  protected static final long LAST = 65_535;

  protected final FragmentRecord record;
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
  public Element element() {
    return element;
  }

  @Override
  public Set<String> references() {
    return Collections.emptySet();
  }

  public long weight() {
    return LAST;
  }

  public List<Terms> terms() {
    return Collections.emptyList();
  }

  public Map<Preview.Usage, String> previewIds() {
    return Collections.emptyMap();
  }

  @Override
  public final String toString() {
    return element().name() + " " + key().id() + " version " + version();
  }
}
