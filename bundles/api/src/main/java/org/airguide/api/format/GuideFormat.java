package org.airguide.api.format;

import java.io.IOException;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.model.Fragment;
import org.osgi.annotation.versioning.ConsumerType;

/** A guide format registers one as a service. */
@ConsumerType
public interface GuideFormat {
  /** A short name, such as {@code oma}. It is stored with each fragment, so it never changes. */
  String name();

  /** Starts to hear recordings, and stands ready to follow entry points. Called on the worker. */
  Reception start(Receiver receiver, Intake intake, Interest interest);

  /** Turns a record that it handed over back into the model. Any thread may call it. */
  Fragment decode(FragmentRecord record) throws IOException;

  /** Reads what it gave to {@link Changes#keepPreamble}. Any thread may call it. */
  default Preamble decodePreamble(String origin, byte[] bytes) throws IOException {
    throw new IOException("the format '" + name() + "' has no preambles");
  }
}
