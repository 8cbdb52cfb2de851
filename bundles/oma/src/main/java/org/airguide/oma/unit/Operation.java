package org.airguide.oma.unit;

import java.util.Arrays;
import java.util.Optional;

/** The draft's {@code updatedescriptor}, with the numbers that it has on the air. */
public enum Operation {
  ADD(0),
  DELETE(1),
  ADD_PARTS(2),
  CHANGE_PARTS(3),
  DELETE_PARTS(4),
  REPLACE(5);

  private final int number;

  Operation(int number) {
    this.number = number;
  }

  public static Optional<Operation> of(long number) {
    return Arrays.stream(values()).filter(operation -> operation.number == number).findFirst();
  }

  public int number() {
    return number;
  }
}
