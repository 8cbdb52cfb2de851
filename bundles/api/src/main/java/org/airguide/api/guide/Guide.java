package org.airguide.api.guide;

import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service that answers questions. Any thread may ask, and reception does not hold it up.
 *
 * <pre>{@code
 * List<Service> services = guide.ask(view -> view.services(viewer));
 * }</pre>
 *
 * <p>A question sees one state of the guide throughout, never half of an update. The view must not
 * outlive the question. If the store cannot be read, it throws {@link UncheckedIOException}.
 */
@ProviderType
public interface Guide {
  /** Asks about the present. While the time is unknown, nothing has expired and nothing is on. */
  <T> T ask(Function<GuideView, T> question);

  /** Asks about the guide as it stands at another time, as far as it is known. */
  <T> T askAt(Instant time, Function<GuideView, T> question);

  /** Asks as {@link #askAt} does, but validity only picks among versions and hides no fragment. */
  <T> T askArchiveAt(Instant time, Function<GuideView, T> question);
}
