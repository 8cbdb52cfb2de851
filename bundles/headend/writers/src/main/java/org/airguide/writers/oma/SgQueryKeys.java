package org.airguide.writers.oma;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.model.Span;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;

/** A query's keys (OMA SG 5.4.3), each with values of its kind. */
final class SgQueryKeys {
  private static final String NUMBER = "\\d{1,10}";
  private static final String FLAG = "true|false";
  private static final String TEXT = "(?s).+";

  /** What a key asks for. */
  enum Subject {
    DESCRIPTORS,
    FRAGMENTS,
    EITHER
  }

  private static final Map<String, Rule> RULES = new HashMap<>();

  static {
    rule(Subject.EITHER, "sgdd|sgdu|sgdd[+ ]sgdu", true, "type");
    rule(Subject.EITHER, NUMBER, true, "lastResponseVersion");
    rule(Subject.EITHER, TEXT, true, "bcastrelease");
    rule(Subject.EITHER, TEXT, false, "sgddID");
    rule(Subject.EITHER, "1(;[^;]*){7,8}|2;.*", false, "bsms");
    rule(Subject.EITHER, FLAG, false, "SGExclusivelyOverIC AllSGOverIC keep-updated");
    rule(
        Subject.DESCRIPTORS, NUMBER, true, "tgc-start tgc-end relative-tgc-start relative-tgc-end");
    rule(Subject.DESCRIPTORS, TEXT, false, "ggc srvc user");
    rule(Subject.DESCRIPTORS, FLAG, false, "complete SGEntryPointsOnly");
    rule(Subject.FRAGMENTS, TEXT, false, "fragmentID globalServiceID globalContentID genre");
    rule(Subject.FRAGMENTS, FLAG, false, "globalServiceIDAll globalContentIDAll all consistent");
    rule(
        Subject.FRAGMENTS,
        NUMBER,
        false,
        "validFrom validTo modified-since serviceType fragmentEncoding fragmentType BroadcastAccess UnicastAccess");
    rule(Subject.FRAGMENTS, NUMBER, true, "startTime endTime relativeStartTime relativeEndTime");
    rule(Subject.FRAGMENTS, "\\d{1,3}-.+", false, "BDSCell");
    rule(
        Subject.FRAGMENTS,
        "(service|content)(Access|Purchase|Interactivity|Preview)",
        false,
        "function");
  }

  private static final int MAX_VALUES = 10_000;

  private final Map<String, List<String>> values = new HashMap<>();

  SgQueryKeys(Map<String, List<String>> given) throws QueryRejectedException {
    if (given.values().stream().mapToInt(List::size).sum() > MAX_VALUES) {
      throw new QueryRejectedException(
          QueryRejectedException.TOO_LARGE, "past the limit of " + MAX_VALUES + " keys");
    }
    if (!Arrays.asList("1.0", "1.1")
        .containsAll(given.getOrDefault("bcastrelease", Collections.emptyList()))) {
      throw new QueryRejectedException(
          QueryRejectedException.UNSUPPORTED_VERSION, "bcastrelease must be 1.0 or 1.1");
    }
    for (Map.Entry<String, List<String>> key : given.entrySet()) {
      Rule rule = RULES.get(key.getKey());
      if (rule == null) {
        throw new QueryRejectedException(
            QueryRejectedException.UNKNOWN_KEY,
            "the key '" + UntrustedText.excerpt(key.getKey()) + "' is unknown");
      }
      values.put(key.getKey(), rule.checked(key.getKey(), key.getValue()));
    }
    for (String pair :
        Arrays.asList(
            "tgc-start tgc-end",
            "tgc-end tgc-start",
            "startTime endTime",
            "endTime startTime",
            "relative-tgc-start relative-tgc-end",
            "relativeStartTime relativeEndTime")) {
      String[] names = pair.split(" ", -1);
      if (has(names[0]) && !has(names[1])) {
        throw new QueryRejectedException(
            QueryRejectedException.INVALID, names[0] + " needs " + names[1]);
      }
    }
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  boolean isSet(String flag) {
    return of(flag).contains("true");
  }

  /** Its distinct values. */
  List<String> of(String key) {
    return values.getOrDefault(key, Collections.emptyList());
  }

  List<Instant> times(String key) {
    return of(key).stream()
        .map(text -> NtpTime.toInstant(Long.parseLong(text)))
        .collect(Collectors.toList());
  }

  boolean areAbout(Subject subject) {
    return values.keySet().stream()
        .anyMatch(key -> requireNonNull(RULES.get(key)).subject == subject);
  }

  /** Whether it is a request that the draft knows. */
  boolean areTheDrafts() {
    return !values.isEmpty() && Arrays.asList("fragmentID", "sgddID").containsAll(values.keySet());
  }

  /** The span between two times, if they are given. */
  Optional<Span> span(String start, String end) throws QueryRejectedException {
    return has(end)
        ? Optional.of(ordered(times(start).get(0), times(end).get(0), end))
        : Optional.empty();
  }

  /** The span between two offsets in seconds, if the second is given. */
  Optional<Span> span(String start, String end, Instant now) throws QueryRejectedException {
    if (!has(end)) {
      return Optional.empty();
    }
    Instant base = now.truncatedTo(ChronoUnit.SECONDS);
    return Optional.of(
        ordered(
            base.plusSeconds(has(start) ? Long.parseLong(of(start).get(0)) : 0),
            base.plusSeconds(Long.parseLong(of(end).get(0))),
            end));
  }

  private static Span ordered(Instant start, Instant end, String name)
      throws QueryRejectedException {
    if (end.isBefore(start)) {
      throw new QueryRejectedException(
          QueryRejectedException.INVALID, name + " is before the start");
    }
    return new Span(start, end);
  }

  private static void rule(Subject subject, String syntax, boolean once, String names) {
    for (String name : names.split(" ", -1)) {
      RULES.put(name, new Rule(subject, syntax, once));
    }
  }

  private static final class Rule {
    final Subject subject;
    private final Pattern syntax;
    private final boolean once;

    Rule(Subject subject, String syntax, boolean once) {
      this.subject = subject;
      this.syntax = Pattern.compile(syntax);
      this.once = once;
    }

    List<String> checked(String key, List<String> given) throws QueryRejectedException {
      if (once && given.size() > 1) {
        throw new QueryRejectedException(
            QueryRejectedException.INVALID, key + " may be given only once");
      }
      boolean numeric = syntax.pattern().equals(NUMBER);
      Set<String> distinct = new LinkedHashSet<>();
      for (String value : given) {
        if (!syntax.matcher(value).matches() || (numeric && Long.parseLong(value) >>> 32 != 0)) {
          throw new QueryRejectedException(
              QueryRejectedException.INVALID,
              "'" + UntrustedText.excerpt(value) + "' is no value for " + key);
        }
        distinct.add(numeric ? Long.toString(Long.parseLong(value)) : value);
      }
      return new ArrayList<>(distinct);
    }
  }
}
