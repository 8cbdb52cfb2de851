package org.airguide.api.inspect;

import java.io.IOException;
import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** Takes a tree as it is read. Its texts may come from the air. */
@ProviderType
public interface TreeSink {
  /** Starts a node, within the one that is open. */
  void open(String name, Map<String, String> attributes, String text) throws IOException;

  void close() throws IOException;
}
