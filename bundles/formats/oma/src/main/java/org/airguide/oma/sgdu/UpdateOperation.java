package org.airguide.oma.sgdu;

import java.util.Arrays;
import java.util.Optional;

/** The draft's {@code updatedescriptor}, with the numbers that it has on the air. */
public enum UpdateOperation {
  ADD(0),
  DELETE(1),
  ADD_PARTS(2),
  CHANGE_PARTS(3),
  DELETE_PARTS(4),
  REPLACE(5);

  private final int number;

  UpdateOperation(int number) {
    this.number = number;
  }

  public static Optional<UpdateOperation> of(long number) {
    return Arrays.stream(values()).filter(operation -> operation.number == number).findFirst();
  }

  public int number() {
    return number;
  }
}
