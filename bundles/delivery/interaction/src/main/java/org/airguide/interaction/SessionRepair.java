package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Repairable;
import org.airguide.api.delivery.Unfinished;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.retry.Backoff;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/**
 * Repairs the files of one session, one request at a time (3GPP TS 26.346 9.3). It is for the
 * receiver's worker alone.
 */
final class SessionRepair {
  private static final int REQUEST_BYTES = 1 << 20;
  private static final long WHOLE_BYTES = 4L << 30;

  /** Some servers take no longer list of symbols. */
  private static final int QUERY_CHARACTERS = 256;

  private static final int MAX_REMEMBERED = 4096;
  private static final long FIRST_PAUSE_MILLIS = 300_000;
  private static final long NEVER = Long.MAX_VALUE;

  private final Repairable session;
  private final RepairProcedure procedure;
  private final FileRepairService context;
  private final Deque<Unfinished> queue = new ArrayDeque<>();

  /** Files that are not asked for again: those repaired once, and those that a server refused. */
  private final Set<Long> settled = Collections.newSetFromMap(BoundedMap.byArrival(MAX_REMEMBERED));

  private @Nullable Subscription request;
  private long progress;
  private long progressMillis;
  private long dueMillis = NEVER;
  private int server;
  private int failures;
  private final Backoff backoff = new Backoff(FIRST_PAUSE_MILLIS, 64 * FIRST_PAUSE_MILLIS);

  SessionRepair(Repairable session, RepairProcedure procedure, FileRepairService context) {
    this.session = session;
    this.procedure = procedure;
    this.context = context;
    progressMillis = context.clock.elapsedMillis();
  }

  /**
   * A carousel never ends, so a session in which no awaited file has grown for a while counts as
   * ended too.
   */
  void tick() {
    if (request != null || !queue.isEmpty()) {
      return;
    }
    long now = context.clock.elapsedMillis();
    List<Unfinished> files = session.unfinished();

    long sum = files.stream().mapToLong(file -> file.receivedBytes() + 1).sum();
    if (sum != progress) {
      progress = sum;
      progressMillis = now;
    }
    boolean quiet = now - progressMillis >= context.quietMillis;
    files.removeIf(file -> !quiet && !file.isOver());
    files.removeIf(
        file -> settled.contains(keyOf(file)) || !file.address().entry().location().isPresent());
    if (files.isEmpty()) {
      dueMillis = NEVER;
    } else if (dueMillis == NEVER) {
      dueMillis = now + procedure.backOffMillis(context.random);
    }
    if (now >= dueMillis) {
      dueMillis = NEVER;
      server = context.random.nextInt(procedure.servers.size());
      failures = 0;
      queue.addAll(files);
      next();
    }
  }

  void close() {
    queue.clear();
    if (request != null) {
      request.close();
    }
    session.close();
  }

  private void next() {
    while (request == null && !queue.isEmpty()) {
      Unfinished file = queue.getFirst();
      if (file.receivedBytes() < 0) {
        settle(queue.pop());
      } else {
        ask(file);
      }
    }
  }

  private void ask(Unfinished file) {
    FileEntry entry = file.address().entry();
    FormEncoding query = new FormEncoding().add("fileURI", entry.location().orElse(""));
    entry.attribute("Content-MD5").ifPresent(md5 -> query.add("Content-MD5", md5.trim()));
    List<Unfinished.Run> runs = file.missing(REQUEST_BYTES);
    try {
      // With its own Accept-Encoding, the client leaves a file as it is on the air.
      String encoding = entry.attribute("Content-Encoding").orElse("identity").trim();
      Request asked =
          Request.get(procedure.servers.get(server).withQuery(query + symbols(runs)))
              .withHeader("Accept-Encoding", runs.isEmpty() ? encoding : "identity")
              .withLimit(2L * REQUEST_BYTES + lengthOf(entry))
              .withAttempts(2);
      request = context.client.fetch(asked, context.receiver::execute, new FileState(file));
    } catch (IllegalArgumentException e) {
      giveUp(file, String.valueOf(e.getMessage()));
    }
  }

  private static long lengthOf(FileEntry entry) {
    String length =
        entry.attribute("Transfer-Length").orElse(entry.attribute("Content-Length").orElse(""));
    return Math.min(XmlValues.unsigned(length.trim()).orElse(WHOLE_BYTES), WHOLE_BYTES);
  }

  private static String symbols(List<Unfinished.Run> runs) {
    StringBuilder text = new StringBuilder();
    int block = -1;
    for (int i = 0; i < runs.size() && text.length() < QUERY_CHARACTERS; i++) {
      Unfinished.Run run = runs.get(i);
      text.append(run.block() == block ? "," : "&SBN=" + run.block() + ";ESI=").append(run.first());
      text.append(run.count() == 1 ? "" : "-" + (run.first() + run.count() - 1));
      block = run.block();
    }
    return text.toString();
  }

  private void giveUp(Unfinished file, String cause) {
    context.findings.report(
        InteractionFinding.REPAIR,
        file.address().toString(),
        "it is left to the broadcast: " + cause);
    queue.remove(file);
    settle(file);
  }

  private void settle(Unfinished file) {
    settled.add(keyOf(file));
  }

  private static long keyOf(Unfinished file) {
    return KeyHash.of(
        file.address() + " " + file.address().entry().attribute("Content-MD5").orElse(""));
  }

  /** Another server takes over (9.3.8). Once all have failed, there is a pause that doubles. */
  private void serverFailed(String cause) {
    context.findings.report(
        InteractionFinding.REPAIR,
        procedure.servers.get(server).toString(),
        "file repair has failed: " + cause);
    server = (server + 1) % procedure.servers.size();
    if (++failures >= procedure.servers.size()) {
      queue.clear();
      dueMillis =
          context.clock.elapsedMillis() + backoff.next() + procedure.backOffMillis(context.random);
    }
  }

  /** Takes the answer about one file. */
  private final class FileState implements Outcome<Response> {
    private final Unfinished file;

    FileState(Unfinished file) {
      this.file = file;
    }

    @Override
    public void succeeded(Response response) {
      try {
        if (response.status() == 200) {
          add(response);
          backoff.reset();
        } else if (response.status() == 400) {
          String reason = new String(BoundedStreams.readUpTo(response.body(), 200), UTF_8);
          giveUp(file, "the repair server says " + UntrustedText.excerpt(reason.trim()));
        } else {
          serverFailed("it answers with status " + response.status());
        }
      } catch (IOException e) {
        serverFailed("its answer is of no use: " + e.getMessage());
      }
      goOn();
    }

    @Override
    public void failed(HttpFailure failure) {
      if (failure.kind() == HttpFailure.Kind.OFFLINE) {
        queue.clear();
        dueMillis = context.clock.elapsedMillis() + FIRST_PAUSE_MILLIS;
      } else {
        serverFailed(String.valueOf(failure.getMessage()));
      }
      goOn();
    }

    private void add(Response response) throws IOException {
      if (response
          .header("Content-Type")
          .orElse("")
          .matches("(?i) *application/simpleSymbolContainer.*")) {
        long before = file.receivedBytes();
        List<Unfinished.Run> lacked = file.missing(REQUEST_BYTES);
        file.addSymbols(response.body());
        if (before >= 0
            && file.receivedBytes() == before
            && symbols(lacked).equals(symbols(file.missing(REQUEST_BYTES)))) {
          throw new MalformedException("it holds none of the symbols that were asked for");
        }
      } else {
        file.addWhole(response.body(), BoundedStreams.discard(response.body(), Long.MAX_VALUE));
        queue.remove(file);
        settle(file);
      }
    }

    /** Blocks that the symbols have made ready are decoded first. */
    private void goOn() {
      if (file.receivedBytes() < 0 && queue.remove(file)) {
        settle(file);
      }
      request = null;
      context.receiver.execute(SessionRepair.this::next);
    }
  }
}
