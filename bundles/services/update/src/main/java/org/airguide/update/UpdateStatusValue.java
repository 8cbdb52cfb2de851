package org.airguide.update;

import java.util.Collections;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.airguide.api.update.UpdateStatus;

/** An immutable {@link UpdateStatus}. */
final class UpdateStatusValue implements UpdateStatus {
  private final State state;
  private final String unit;
  private final String model;
  private final long running;
  private final OptionalLong candidate;
  private final Map<Long, String> failed;
  private final String detail;

  UpdateStatusValue(
      State state,
      String unit,
      String model,
      long running,
      OptionalLong candidate,
      Map<Long, String> failed,
      String detail) {
    this.state = state;
    this.unit = unit;
    this.model = model;
    this.running = running;
    this.candidate = candidate;
    this.failed = Collections.unmodifiableMap(new TreeMap<>(failed));
    this.detail = detail;
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public String unit() {
    return unit;
  }

  @Override
  public String model() {
    return model;
  }

  @Override
  public long running() {
    return running;
  }

  @Override
  public OptionalLong candidate() {
    return candidate;
  }

  @Override
  public Map<Long, String> failed() {
    return failed;
  }

  @Override
  public String detail() {
    return detail;
  }
}
