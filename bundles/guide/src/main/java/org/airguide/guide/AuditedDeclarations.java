package org.airguide.guide;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.api.format.Audit;
import org.airguide.api.format.Declarations;
import org.airguide.api.model.Key;
import org.airguide.wire.Serial;

/** Shows a descriptor's list to an audit, once the store has put it in force. */
final class AuditedDeclarations implements Declarations {
  private final Declarations list;
  private final Key descriptor;
  private final Audit audit;
  private final Map<String, Long> versions = new LinkedHashMap<>();

  AuditedDeclarations(Declarations list, Key descriptor, Audit audit) {
    this.list = list;
    this.descriptor = descriptor;
    this.audit = audit;
  }

  @Override
  public boolean accepts(long version) throws IOException {
    return list.accepts(version);
  }

  @Override
  public void add(Line line, int unit) throws IOException {
    list.add(line, unit);
    versions.merge(
        line.id(), line.version(), (one, other) -> Serial.isAfter(other, one, 32) ? other : one);
  }

  @Override
  public Set<Integer> finish(long version, String carrier) throws IOException {
    Set<Integer> lacking = list.finish(version, carrier);
    audit.declared(descriptor, carrier, versions);
    return lacking;
  }
}
