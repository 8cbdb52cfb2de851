package org.airguide.ipdc.model;

import java.util.Collections;
import java.util.List;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.base.model.LenientElement;

/** An associated delivery procedure, which travels beside session descriptions. */
final class ProcedureFragment extends EsgFragment implements SessionDescription {
  ProcedureFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  @Override
  public Type type() {
    return Type.ADP;
  }

  @Override
  public String text() {
    return root.toString();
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
