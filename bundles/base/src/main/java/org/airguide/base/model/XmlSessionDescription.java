package org.airguide.base.model;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Element;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;

/** An MBMS user service description, or an associated delivery procedure. */
public final class XmlSessionDescription extends RecordFragment implements SessionDescription {
  private final Type type;
  private final Set<String> references;

  public XmlSessionDescription(
      FragmentRecord record, Element root, Type type, Set<String> references) {
    super(record, root);
    this.type = type;
    this.references = references;
  }

  @Override
  public Set<String> references() {
    return Collections.unmodifiableSet(references);
  }

  @Override
  public Type type() {
    return type;
  }

  @Override
  public String text() {
    return element().toString();
  }

  @Override
  public List<MediaStream> streams() {
    return Collections.emptyList();
  }

  @Override
  public List<Span> times() {
    return Collections.emptyList();
  }
}
