package org.airguide.update.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.airguide.base.text.UntrustedText;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.TargetFile;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;

/** A release that the targets offer, and to whom. */
public final class ReleaseOffer {
  public final long number;
  public final List<String> models;
  public final long percent;

  /** The path and the entry of its manifest. */
  public final String path;

  public final TargetFile manifest;

  private ReleaseOffer(String path, TargetFile manifest) throws UpdateRefusedException {
    this.path = path;
    this.manifest = manifest;
    number = manifest.custom.number("release", 1);
    models = manifest.custom.list("models", String.class);
    percent = manifest.custom.has("percent") ? manifest.custom.number("percent", 0) : 100;
  }

  /** Every offer, the newest first. */
  public static List<ReleaseOffer> all(TargetsMetadata targets) throws UpdateRefusedException {
    List<ReleaseOffer> offers = new ArrayList<>();
    for (String path : targets.paths()) {
      if (path.startsWith("releases/")) {
        offers.add(new ReleaseOffer(path, targets.get(path)));
      }
    }
    offers.sort(Comparator.comparingLong(offer -> -offer.number));
    return offers;
  }

  /** The offers for a model, the newest first. It is refused if all are for others. */
  public static List<ReleaseOffer> forModel(TargetsMetadata targets, String model)
      throws UpdateRefusedException {
    List<ReleaseOffer> offers = all(targets);
    Set<String> others = new TreeSet<>();
    offers.forEach(offer -> others.addAll(offer.models));
    if (offers.removeIf(offer -> !offer.models.contains(model)) && offers.isEmpty()) {
      throw new UpdateRefusedException(
          UpdateFinding.WRONG_MODEL,
          "the releases are for "
              + UntrustedText.excerpt(String.join(", ", others))
              + ", and not for "
              + model);
    }
    return offers;
  }

  /**
   * Whether the roll-out has reached a unit. One that is in stays in as the share grows, and each
   * release starts with other units.
   */
  public boolean reaches(String unit) {
    return Long.parseLong(Sha256.of((number + " " + unit).getBytes(UTF_8)).substring(0, 8), 16)
            % 100
        < percent;
  }
}
