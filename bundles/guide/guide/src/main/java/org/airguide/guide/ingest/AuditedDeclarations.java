package org.airguide.guide.ingest;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.api.format.FragmentDeclarations;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.SerialNumbers;

/** Shows a descriptor's list to an audit, once the store has put it in force. */
final class AuditedDeclarations implements FragmentDeclarations {
  private final FragmentDeclarations list;
  private final Key descriptor;
  private final GuideAudit audit;
  private final Map<String, Long> versions = new LinkedHashMap<>();

  AuditedDeclarations(FragmentDeclarations list, Key descriptor, GuideAudit audit) {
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
        line.id(),
        line.version(),
        (one, other) -> SerialNumbers.isAfter(other, one, 32) ? other : one);
  }

  @Override
  public Set<Integer> finish(long version, String carrier) throws IOException {
    Set<Integer> lacking = list.finish(version, carrier);
    audit.declared(descriptor, carrier, versions);
    return lacking;
  }
}
