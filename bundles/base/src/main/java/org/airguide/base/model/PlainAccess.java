package org.airguide.base.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.model.Access;
import org.airguide.api.model.SessionDescription;

/** An access with empty answers for what only some formats say. */
public interface PlainAccess extends Access {
  @Override
  default List<String> scheduleIds() {
    return Collections.emptyList();
  }

  @Override
  default Optional<Referral> referral() {
    return Optional.empty();
  }

  @Override
  default OptionalLong videoHeight() {
    return OptionalLong.empty();
  }

  @Override
  default List<FileEntry> files() {
    return Collections.emptyList();
  }

  @Override
  default List<String> serviceClasses() {
    return Collections.emptyList();
  }

  @Override
  default OptionalLong bandwidth() {
    return OptionalLong.empty();
  }

  @Override
  default List<String> mediaTypes() {
    return Collections.emptyList();
  }

  @Override
  default List<SessionDescription> sessionDescriptions() {
    return Collections.emptyList();
  }

  @Override
  default List<String> sessionDescriptionIds() {
    return Collections.emptyList();
  }

  @Override
  default List<String> urls() {
    return Collections.emptyList();
  }

  @Override
  default List<String> unicastProtocols() {
    return Collections.emptyList();
  }

  @Override
  default List<String> keySystems() {
    return Collections.emptyList();
  }
}
