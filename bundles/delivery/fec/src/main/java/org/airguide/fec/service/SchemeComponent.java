package org.airguide.fec.service;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;

/** One scheme of {@link FecSchemes}. {@code OSGI-INF/schemes.xml} declares one for each ID. */
public final class SchemeComponent implements FecScheme {
  private final FecScheme scheme;

  public SchemeComponent(Map<String, Object> properties) {
    int id = (Integer) requireNonNull(properties.get(ENCODING_ID));
    this.scheme =
        FecSchemes.byId(id).orElseThrow(() -> new IllegalArgumentException("no scheme " + id));
  }

  @Override
  public int encodingId() {
    return scheme.encodingId();
  }

  @Override
  public String name() {
    return scheme.name();
  }

  @Override
  public Coding read(byte[] oti) throws FecException {
    return scheme.read(oti);
  }

  @Override
  public Coding read(long transferLength, Map<String, String> attributes) throws FecException {
    return scheme.read(transferLength, attributes);
  }

  @Override
  public Coding plan(long transferLength, int symbolLength, int blockSymbols, int repairPercent)
      throws FecException {
    return scheme.plan(transferLength, symbolLength, blockSymbols, repairPercent);
  }
}
