package org.airguide.oma.fragment;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.oma.element.DialectElement;

/** An MBMS user service description, or an associated delivery procedure. */
final class AuxiliaryFragment extends OmaFragment implements SessionDescription {
  private final boolean userService;

  AuxiliaryFragment(FragmentRecord record, DialectElement root, boolean userService) {
    super(record, root);
    this.userService = userService;
  }

  @Override
  public Set<String> references() {
    Set<String> uris = new LinkedHashSet<>();
    for (DialectElement method : root.within("deliveryMethod")) {
      method.attribute("sessionDescriptionURI").ifPresent(uris::add);
      method.attribute("associatedProcedureDescriptionURI").ifPresent(uris::add);
    }
    return uris;
  }

  @Override
  public Type type() {
    return userService ? Type.USD : Type.ADP;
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
