package org.airguide.base.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.model.Access;

/** An access of a format that has no word for what only OMA's Access fragment says. */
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
}
