package org.airguide.api.http;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A server's answer. */
@ProviderType
public interface Response extends Closeable {
  int status();

  /** The first header of this name, in any case. */
  Optional<String> header(String name);

  /** Where it came from, after redirects. */
  WebAddress address();

  /**
   * The body. From {@link HttpClient#send} it is one stream, which fails if the server stalls,
   * stops short or passes the limit. From {@link HttpClient#fetch} it is whole, and each call
   * starts it anew.
   */
  InputStream body() throws IOException;
}
