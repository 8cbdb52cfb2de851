package org.airguide.cli.headend;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.FileWatcher;
import org.airguide.headend.EditionPublisher;
import org.airguide.release.RepositoryCarousel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option with which a head-end carries a repository of releases beside its guide. */
final class RepositoryOption {
  static final String PATH = "/releases";

  @Option(
      names = "--repo",
      paramLabel = "DIR",
      description = "Carry this repository of releases too. GUIDE may then be left out.")
  private @Nullable Path folder;

  private String carried = "";

  boolean isGiven() {
    return folder != null;
  }

  Optional<RepositoryCarousel> carousel() throws IOException {
    return folder == null ? Optional.empty() : Optional.of(new RepositoryCarousel(folder));
  }

  /** A writer that adds the repository to a guide, or that writes the repository alone. */
  GuideWriter around(GuideWriter writer, boolean withGuide) throws CommandFailure, IOException {
    Optional<RepositoryCarousel> carousel = carousel();
    if (!carousel.isPresent()) {
      if (!withGuide) {
        throw CommandFailure.badCall("name a GUIDE, such as sample:demo, or a --repo");
      }
      return writer;
    }
    carried = carousel.get().edition();
    return new GuideWriter() {
      @Override
      public List<String> dialects() {
        return writer.dialects();
      }

      @Override
      public HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException {
        HttpEndpoint queries = withGuide ? writer.write(edition, out) : HttpEndpoint.NONE;
        carousel.get().addTo(out, edition.flow());
        return queries;
      }
    };
  }

  Subscription watch(EditionPublisher publisher, Consumer<String> warnings) throws IOException {
    Optional<RepositoryCarousel> carousel = carousel();
    if (!carousel.isPresent()) {
      return () -> {};
    }
    return FileWatcher.start(
        carousel.get()::edition,
        carried,
        () -> {
          try {
            publisher.reissue();
          } catch (IOException | RuntimeException | OutOfMemoryError e) {
            warnings.accept(e.getMessage() + "; the repository stays on air as it was");
          }
        });
  }
}
