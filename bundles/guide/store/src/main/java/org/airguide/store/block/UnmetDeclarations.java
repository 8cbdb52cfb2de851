package org.airguide.store.block;

import java.io.IOException;
import java.time.Instant;
import java.util.function.LongPredicate;
import org.airguide.api.model.Span;
import org.airguide.store.Visitor;
import org.airguide.store.read.QueryTime;

/** Judges whether declarations are met, at one time. */
public final class UnmetDeclarations {
  private final RecordTable records;
  private final QueryTime now;
  private boolean timely;

  public UnmetDeclarations(RecordTable records, QueryTime now) {
    this.records = records;
    this.now = now;
  }

  /**
   * Whether it is worth asking for: neither that version is held, nor a newer one that has begun.
   */
  public boolean isLacking(DeclaredLine line) throws IOException {
    if (!isDue(line)) {
      return false;
    }
    for (HeldVersion held : records.withHash(line.origin, line.hash, false)) {
      if (serves(held, line)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether it keeps a guide from being complete. It does so beside a newer version too, unless
   * that is declared as well, was set to take over at a time, or is a deletion.
   */
  public boolean isMissing(DeclaredLine line) throws IOException {
    if (!isDue(line)) {
      return false;
    }
    boolean met = false;
    for (HeldVersion held : records.withHash(line.origin, line.hash, false)) {
      if (serves(held, line)) {
        met = true;
        if (held.version != line.version
            && !held.own.start().isPresent()
            && held.hasBody
            && !held.isDeclared()) {
          return true;
        }
      }
    }
    return !met;
  }

  public boolean isDue(DeclaredLine line) {
    timely |= line.terms.validity.end().isPresent();
    return line.terms.isDue(now);
  }

  /** Whether a line of an origin passes a test. The latest are tried first, as the likeliest. */
  public boolean any(long origin, Visitor<DeclaredLine> test) throws IOException {
    DeclarationTable lines = records.declarations;
    return !lines.each(lines.blocksOf(origin), line -> !test.visit(line));
  }

  /** How many fragments have a line that passes a test, in a committed state. */
  public long count(Visitor<DeclaredLine> test) throws IOException {
    DeclarationTable lines = records.declarations;
    LongPredicate repeated = lines.index.repeated();
    long[] count = {0};
    lines.each(
        lines.blocksOf(RecordTable.ANY_ORIGIN),
        line -> {
          count[0] += test.visit(line) && (!repeated.test(line.hash) || isLast(line, test)) ? 1 : 0;
          return true;
        });
    return count[0];
  }

  /** Whether any answer so far might be another at another time. */
  public boolean dependedOnTime() {
    return timely;
  }

  private boolean isLast(DeclaredLine line, Visitor<DeclaredLine> test) throws IOException {
    for (DeclaredLine other : records.declarations.from(line.block, line.origin, line.hash)) {
      if ((other.block > line.block || other.place > line.place) && test.visit(other)) {
        return false;
      }
    }
    return true;
  }

  private boolean serves(HeldVersion held, DeclaredLine line) throws IOException {
    if (held.version == line.version || !line.isReachedBy(held.version)) {
      return held.version == line.version;
    }
    timely = true;
    long time = now.expiredBefore();
    return time < 0 || startOf(held.validity()) <= Math.max(time, startOf(line.terms.validity));
  }

  private static long startOf(Span span) {
    return span.start().orElse(Instant.EPOCH).getEpochSecond();
  }
}
