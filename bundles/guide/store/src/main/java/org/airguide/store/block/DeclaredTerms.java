package org.airguide.store.block;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.airguide.api.model.Span;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.airguide.store.read.QueryTime;
import org.jspecify.annotations.Nullable;

/** What a declaration says of a version. Most lines of a descriptor share theirs. */
public final class DeclaredTerms {
  public final Span validity;

  /** The format's number for it, or -1. */
  public final int operation;

  /** The codes of operators, one on each line. */
  public final String providers;

  public final boolean wanted;

  public DeclaredTerms(Span validity, int operation, String providers, boolean wanted) {
    this.validity = validity;
    this.operation = operation;
    this.providers = providers;
    this.wanted = wanted;
  }

  public DeclaredTerms(FieldReader in) {
    this(in.span(), (int) in.signed(), in.text(), in.u8() == 1);
  }

  /** A fragment that is declared twice is valid from the first start to the last end. */
  static Span widest(Span one, Span other) {
    return new Span(
        one.start().flatMap(a -> other.start().map(b -> a.isBefore(b) ? a : b)).orElse(null),
        one.end().flatMap(a -> other.end().map(b -> a.isAfter(b) ? a : b)).orElse(null));
  }

  /** The terms of a version that one descriptor declares twice. */
  public DeclaredTerms and(DeclaredTerms other) {
    if (equals(other)) {
      return this;
    }
    Set<String> codes = new LinkedHashSet<>(providerCodes());
    codes.addAll(other.providerCodes());
    return new DeclaredTerms(
        widest(validity, other.validity),
        Math.max(operation, other.operation),
        String.join("\n", codes),
        wanted || other.wanted);
  }

  public List<String> providerCodes() {
    return providers.isEmpty() ? Collections.emptyList() : Arrays.asList(providers.split("\n", -1));
  }

  public boolean hasExpired(QueryTime now) {
    return validity.end().isPresent()
        && validity.end().get().getEpochSecond() < now.expiredBefore();
  }

  /** Whether the fragment should be held at this time. */
  public boolean isDue(QueryTime now) {
    return wanted && !hasExpired(now);
  }

  public void write(FieldWriter out) {
    out.span(validity).signed(operation).text(providers).u8(wanted ? 1 : 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof DeclaredTerms)) {
      return false;
    }
    DeclaredTerms that = (DeclaredTerms) other;
    return wanted == that.wanted
        && operation == that.operation
        && validity.equals(that.validity)
        && providers.equals(that.providers);
  }

  @Override
  public int hashCode() {
    return Objects.hash(validity, operation, providers, wanted);
  }
}
