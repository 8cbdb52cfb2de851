package org.airguide.api.format;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ConsumerType;

/** A guide format registers one as a service. */
@ConsumerType
public interface GuideFormat {
  /** A short name, such as {@code oma}. It is stored with each fragment, so it never changes. */
  String name();

  /** Starts to hear recordings, and stands ready to follow entry points. Called on the worker. */
  FormatReception start(Receiver receiver, GuideSink sink, GuideFilter filter);

  /** Turns a record that it handed over back into the model. Any thread may call it. */
  Fragment decode(FragmentRecord record) throws IOException;

  /** Reads what it gave to {@link VersionedBatch#replace}. Any thread may call it. */
  default DescriptorMetadata decodePreamble(String origin, byte[] bytes) throws IOException {
    throw new IOException("the format '" + name() + "' has no preambles");
  }

  /** What a service has said of late, if that was at about this time. Any thread may call it. */
  default Optional<PresentFollowing> presentFollowing(Key service, Instant time) {
    return Optional.empty();
  }
}
