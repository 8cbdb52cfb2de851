package org.airguide.base.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.api.model.PurchaseData;

/** A price, for a period or once. */
public final class Money implements PurchaseData.Price {
  /** English units of time, each with its ISO 8601 form. */
  public static final List<String> UNITS =
      Collections.unmodifiableList(
          Arrays.asList(
              "hour", "PT#H", "day", "P#D", "week", "P#W", "month", "P#M", "year", "P#Y"));

  private final String currency;
  private final BigDecimal amount;
  private final Optional<String> period;

  public Money(String currency, BigDecimal amount, Optional<String> period) {
    this.currency = currency;
    this.amount = amount;
    this.period = period;
  }

  /** So many of an English unit of time, such as {@code Months}, as an ISO 8601 duration. */
  public static Optional<String> periodOf(String unit, long count) {
    int at = UNITS.indexOf(unit.toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
    return at % 2 == 0
        ? Optional.of(UNITS.get(at + 1).replace("#", Long.toString(count)))
        : Optional.empty();
  }

  /** The English unit of an ISO 8601 duration that has only one. */
  public static Optional<String> unitOf(String period) {
    int at = UNITS.indexOf(period.replaceFirst("\\d+", "#"));
    return at % 2 == 1 ? Optional.of(UNITS.get(at - 1)) : Optional.empty();
  }

  @Override
  public String currency() {
    return currency;
  }

  @Override
  public BigDecimal amount() {
    return amount;
  }

  @Override
  public Optional<String> period() {
    return period;
  }

  @Override
  public String toString() {
    return amount.toPlainString() + " " + currency + period.map(text -> " for " + text).orElse("");
  }
}
