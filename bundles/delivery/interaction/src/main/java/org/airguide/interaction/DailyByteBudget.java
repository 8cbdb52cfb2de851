package org.airguide.interaction;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.io.DurableFiles;

/**
 * Counts the bytes of each day against the limit. A day ends at midnight UTC, or after 24 hours of
 * running while the time is unknown. With a folder the count outlasts a restart.
 */
final class DailyByteBudget {
  private static final long DAY_MILLIS = 86_400_000;
  private static final long SAVE_EVERY = 256 * 1024;
  private static final Pattern RECORD =
      Pattern.compile("airguide-budget 1\n(-?\\d{1,12}) (\\d{1,18})\n");

  private final long limit;
  private final Optional<Path> file;
  private final ReceiverClock clock;
  private final Findings findings;
  private long day = -1;
  private long beganMillis;
  private long used;
  private long saved;

  DailyByteBudget(long limit, Optional<Path> folder, ReceiverClock clock, Findings findings) {
    this.limit = limit;
    this.file = folder.map(path -> path.resolve("budget"));
    this.clock = clock;
    this.findings = findings;
    beganMillis = clock.elapsedMillis();
    file.filter(Files::exists).ifPresent(this::load);
  }

  synchronized long left() {
    // A recording's date must neither open a new day nor be taken for today's.
    Optional<Instant> now = clock.followsRecording() ? Optional.empty() : clock.confirmedNow();
    long today = now.map(time -> Math.floorDiv(time.toEpochMilli(), DAY_MILLIS)).orElse(day);
    if ((day >= 0 && today > day) || clock.elapsedMillis() - beganMillis >= DAY_MILLIS) {
      used = 0;
      beganMillis = clock.elapsedMillis();
    }
    day = today;
    return Math.max(0, limit - used);
  }

  /** Fails unless so many bytes are left. */
  void require(long bytes) throws HttpFailure {
    if (bytes > left()) {
      throw new HttpFailure(
          HttpFailure.Kind.BUDGET, "it would pass the data budget of " + limit + " bytes a day");
    }
  }

  synchronized void spend(long bytes) {
    used += bytes;
    if (Math.abs(used - saved) >= SAVE_EVERY) {
      save();
    }
  }

  synchronized void save() {
    if (used != saved && file.isPresent()) {
      saved = used;
      try {
        DurableFiles.replace(
            file.get(),
            out -> out.write(("airguide-budget 1\n" + day + " " + used + "\n").getBytes(US_ASCII)));
      } catch (IOException e) {
        findings.report(
            InteractionFinding.BUDGET_FILE, file.get().toString(), "it cannot be written: " + e);
      }
    }
  }

  private void load(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      Matcher record = RECORD.matcher(new String(BoundedStreams.readUpTo(in, 100), US_ASCII));
      if (!record.matches()) {
        throw new IOException("it is damaged, or of another version");
      }
      day = Long.parseLong(record.group(1));
      used = Long.parseLong(record.group(2));
      saved = used;
    } catch (IOException e) {
      findings.report(
          InteractionFinding.BUDGET_FILE,
          path.toString(),
          "today's count starts anew: " + e.getMessage());
    }
  }
}
