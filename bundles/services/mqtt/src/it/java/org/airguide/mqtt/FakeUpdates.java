package org.airguide.mqtt;

import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.airguide.api.update.UpdateStatus;
import org.airguide.api.update.Updates;

final class FakeUpdates implements Updates, UpdateStatus {
  final AtomicInteger checks = new AtomicInteger();
  volatile OptionalLong candidate = OptionalLong.empty();

  @Override
  public UpdateStatus status() {
    return this;
  }

  @Override
  public void check() {
    checks.incrementAndGet();
  }

  @Override
  public UpdateStatus.State state() {
    return candidate.isPresent() ? UpdateStatus.State.STAGED : UpdateStatus.State.IDLE;
  }

  @Override
  public String unit() {
    return "u";
  }

  @Override
  public String model() {
    return "m";
  }

  @Override
  public long running() {
    return 4;
  }

  @Override
  public OptionalLong candidate() {
    return candidate;
  }

  @Override
  public Map<Long, String> failed() {
    return Map.of(3L, "it hung");
  }

  @Override
  public String detail() {
    return "";
  }
}
