package org.airguide.guide;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.io.IoFunction;
import org.airguide.store.StoredFragment;

/** The formats that are present, which decode what the store holds. */
public final class FormatRegistry {
  private final Map<String, GuideFormat> byName = new ConcurrentHashMap<>();
  private final Findings findings;

  FormatRegistry(Findings findings) {
    this.findings = findings;
  }

  /** The same formats, for a look at the store that may come before the others are installed. */
  FormatRegistry quiet() {
    FormatRegistry quiet = new FormatRegistry((code, where, detail) -> {});
    quiet.byName.putAll(byName);
    return quiet;
  }

  void add(GuideFormat format) {
    byName.put(format.name(), format);
  }

  void remove(GuideFormat format) {
    byName.remove(format.name(), format);
  }

  /** Empty, with a finding, if the format is absent or refuses it. */
  public Optional<Fragment> decode(StoredFragment stored) {
    return decode(stored, format -> format.decode(stored.record()));
  }

  public Optional<DescriptorMetadata> decodePreamble(StoredFragment stored) {
    FragmentRecord record = stored.record();
    return decode(stored, format -> format.decodePreamble(record.key().origin(), record.bytes()));
  }

  private <T> Optional<T> decode(StoredFragment stored, IoFunction<GuideFormat, T> decoding) {
    GuideFormat format = byName.get(stored.format());
    try {
      if (format == null) {
        throw new IOException("the format '" + stored.format() + "' is not installed");
      }
      return Optional.of(decoding.apply(format));
    } catch (IOException e) {
      unreadable(stored.record().key(), e);
      return Optional.empty();
    }
  }

  public void unreadable(Key key, IOException cause) {
    findings.report(GuideFinding.UNREADABLE, key.toString(), "left out: " + cause.getMessage());
  }
}
