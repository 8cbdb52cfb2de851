package org.airguide.oma.fragment;

import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.oma.element.DialectElement;

/** An InteractivityData fragment (OMA SG 5.1.2.10). */
final class InteractivityFragment extends OmaFragment implements Interactivity {
  InteractivityFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Texts types() {
    return root.texts("InteractivityType");
  }

  @Override
  public String mediaGroup() {
    return root.value("interactivityMediaDocumentPointer").orElse("");
  }

  @Override
  public boolean preListens() {
    return root.isSet("preListenIndicator");
  }

  @Override
  public List<Span> windows() {
    return root.all("InteractivityWindow").stream()
        .map(window -> window.span("startTime", "endTime"))
        .collect(Collectors.toList());
  }
}
