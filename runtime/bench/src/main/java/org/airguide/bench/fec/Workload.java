package org.airguide.bench.fec;

import org.airguide.fec.FecException;

/** The blocks that are measured. All have symbols of 1,280 bytes. */
public enum Workload {
  RS_32(5, 32, 4, 0),
  RS_170(5, 170, 85, 0),
  RS_223(5, 223, 32, 0),
  RS_223_ONE_LOST(5, 223, 1, 0),
  RAPTOR_1000(1, 1000, 100, 12),
  RAPTOR_8192(1, 8192, 819, 12),
  RAPTORQ_100(6, 100, 10, 2),
  RAPTORQ_1000(6, 1000, 100, 2),
  RAPTORQ_10000(6, 10_000, 1000, 2),
  RAPTORQ_50000(6, 50_000, 5000, 2);

  static final int SYMBOL_LENGTH = 1280;

  final int id;
  final int k;
  final int lost;
  private final int surplus;

  Workload(int id, int k, int lost, int surplus) {
    this.id = id;
    this.k = k;
    this.lost = lost;
    this.surplus = surplus;
  }

  DamagedBlock block() throws FecException {
    return DamagedBlock.of(id, k, SYMBOL_LENGTH, lost, surplus);
  }
}
