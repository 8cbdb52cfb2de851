package org.airguide.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.headend.Carousel;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.GuideWriter;
import org.airguide.headend.Station;
import org.airguide.release.Carriage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option with which a head-end carries a repository of releases beside its guide. */
final class CarriageOption {
  static final String PATH = "/releases";

  @Option(
      names = "--repo",
      paramLabel = "DIR",
      description = "Carry this repository of releases too. GUIDE may then be left out.")
  private @Nullable Path folder;

  private String carried = "";

  Optional<Carriage> carriage() throws IOException {
    return folder == null ? Optional.empty() : Optional.of(new Carriage(folder));
  }

  /** A writer that adds the repository to a guide, or that writes the repository alone. */
  GuideWriter around(GuideWriter writer, boolean withGuide) throws Failure, IOException {
    Optional<Carriage> carriage = carriage();
    if (!carriage.isPresent()) {
      if (!withGuide) {
        throw Failure.badCall("name a GUIDE, such as sample:demo, or a --repo");
      }
      return writer;
    }
    carried = carriage.get().edition();
    return new GuideWriter() {
      @Override
      public List<String> dialects() {
        return writer.dialects();
      }

      @Override
      public Endpoint write(Edition edition, Carousel out) throws IOException {
        Endpoint queries = withGuide ? writer.write(edition, out) : Endpoint.NONE;
        carriage.get().addTo(out, edition.flow());
        return queries;
      }
    };
  }

  Subscription watch(Station station, Consumer<String> warnings) throws IOException {
    Optional<Carriage> carriage = carriage();
    if (!carriage.isPresent()) {
      return () -> {};
    }
    return Watcher.start(
        carriage.get()::edition,
        carried,
        () -> {
          try {
            station.reissue();
          } catch (IOException | RuntimeException | OutOfMemoryError e) {
            warnings.accept(e.getMessage() + "; the repository stays on air as it was");
          }
        });
  }
}
