package org.airguide.api.http;

import java.util.List;
import java.util.concurrent.Executor;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service through which every bundle uses HTTP. It applies the time-outs, the proxy, the checks
 * of certificates, the address policy and the data budget. Any thread may call it.
 */
@ProviderType
public interface HttpClient {
  /**
   * Makes one attempt, follows its redirects, and returns when the headers are in. Every status is
   * an answer. It blocks, so it is not for the receiver's worker. Close the result. It fails at
   * once while the server's Retry-After holds.
   */
  Response send(Request request) throws HttpFailure;

  /**
   * Fetches a whole answer in the background. After a passing failure, or a status of 408, 429,
   * 500, 502, 503 or 504, it tries again with jittered back-off, and heeds Retry-After. Any other
   * status is an answer.
   *
   * @param executor runs the outcome, such as {@code receiver::execute}
   * @return closing it ends the work, and the outcome is then not called
   */
  Subscription fetch(Request request, Executor executor, Outcome<Response> outcome);

  /**
   * Looks up DNS SRV records in the background, and gives {@code http://target:port/} for each, in
   * the order to try them (RFC 2782). They are not trusted. A name with no record gives none.
   *
   * @param name a whole name, such as {@code _oma-bcast-sg._tcp.example.com}
   */
  Subscription lookUp(String name, Executor executor, Outcome<List<WebAddress>> outcome);

  /** Whether the user has asked that addresses in recordings and folders be used too. */
  boolean followsRecordings();

  /** The bytes of today's data budget that are left. */
  long budgetLeft();

  /** How many fetches and look-ups are waiting or under way. */
  int pending();
}
