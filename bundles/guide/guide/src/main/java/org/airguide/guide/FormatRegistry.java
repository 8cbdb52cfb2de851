package org.airguide.guide;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.PresentFollowing;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.io.IoFunction;
import org.airguide.store.StoredFragment;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.StoredContent;

/** The formats that are present, which decode what the store holds. */
public final class FormatRegistry {
  private final Map<String, GuideFormat> byName;
  private final AtomicLong changes;
  private final Findings findings;

  FormatRegistry(Findings findings) {
    this(new ConcurrentHashMap<>(), new AtomicLong(), findings);
  }

  private FormatRegistry(Map<String, GuideFormat> byName, AtomicLong changes, Findings findings) {
    this.byName = byName;
    this.changes = changes;
    this.findings = findings;
  }

  /** The same formats, for a look at the store that may come before the others are installed. */
  public FormatRegistry quiet() {
    return new FormatRegistry(byName, changes, (code, where, detail) -> {});
  }

  void add(GuideFormat format) {
    byName.put(format.name(), format);
    changes.incrementAndGet();
  }

  void remove(GuideFormat format) {
    byName.remove(format.name(), format);
    changes.incrementAndGet();
  }

  /** It rises whenever a format comes or goes. */
  public long changes() {
    return changes.get();
  }

  /**
   * Reads a version. A content is read from its summary, and decoded only if that is not enough.
   */
  public Optional<Fragment> read(HeldVersion held) throws IOException {
    GuideFormat format = byName.get(held.format());
    return format != null && held.hasSummary()
        ? Optional.of(new StoredContent(held, format))
        : decode(held.load(held.validity()));
  }

  /** Does as {@link GuideFormat#presentFollowing} says, for whichever format has the service. */
  public Optional<PresentFollowing> presentFollowing(Key service, Instant time) {
    for (GuideFormat format : byName.values()) {
      Optional<PresentFollowing> said = format.presentFollowing(service, time);
      if (said.isPresent()) {
        return said;
      }
    }
    return Optional.empty();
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
      findings.report(
          GuideFinding.UNREADABLE, stored.record().key().toString(), "left out: " + e.getMessage());
      return Optional.empty();
    }
  }
}
