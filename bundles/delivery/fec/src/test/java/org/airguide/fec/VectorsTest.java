package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The codes against symbols that other implementations agree on. */
class VectorsTest {
  static Stream<Object[]> blocks() throws IOException {
    List<TestVector> reedSolomon = TestVector.read("reed-solomon-gf256.txt");
    List<TestVector> raptor = TestVector.read("raptor-rfc5053.txt");
    List<TestVector> raptorQ = TestVector.read("raptorq-rfc6330.txt");
    assertThat(List.of(reedSolomon.size(), raptor.size(), raptorQ.size()))
        .containsExactly(12, 15, 18);
    return new TreeMap<>(
            Map.of(1, raptor, 2, reedSolomon, 5, reedSolomon, 6, raptorQ, 129, reedSolomon))
        .entrySet().stream()
            .flatMap(
                id -> id.getValue().stream().map(vector -> new Object[] {id.getKey(), vector}));
  }

  static List<TestVector> objects() throws IOException {
    List<TestVector> objects = TestVector.read("raptorq-rfc6330-objects.txt");
    assertThat(objects).hasSize(4);
    return objects;
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void makesTheRepairSymbols(int id, TestVector vector) throws Exception {
    SourceBlock block = block(id, vector);
    BlockEncoder encoder = block.coding().encoder(block.k(), block.source());
    assertThat(vector.all("repair")).isNotEmpty();
    for (String[] repair : vector.all("repair")) {
      byte[] symbol = new byte[block.t()];
      encoder.repair(Integer.parseInt(repair[1]), symbol, 0);
      assertThat(Hex.of(symbol)).as("ESI " + repair[1]).isEqualTo(repair[2]);
    }
  }

  @ParameterizedTest
  @MethodSource("blocks")
  void recoversTheSourceFromTheListedSymbols(int id, TestVector vector) throws Exception {
    SourceBlock block = block(id, vector);
    TreeMap<Integer, String> symbols = new TreeMap<>();
    for (int esi = vector.number("lose"); esi < block.k(); esi++) {
      int from = esi * block.t();
      symbols.put(esi, Hex.of(Arrays.copyOfRange(block.source(), from, from + block.t())));
    }
    vector.all("repair").forEach(repair -> symbols.put(Integer.parseInt(repair[1]), repair[2]));
    block.assertRecovers(
        symbols.keySet().stream().mapToInt(esi -> esi).toArray(),
        Hex.bytes(String.join("", symbols.values())));
  }

  @ParameterizedTest
  @MethodSource("objects")
  void cutsAndCodesWholeObjects(TestVector vector) throws Exception {
    Coding coding = SourceBlock.scheme(6).read(Hex.bytes(vector.text("oti")));
    Layout layout = coding.layout();
    int t = vector.number("T");
    assertThat(Hex.of(coding.oti())).isEqualTo(vector.text("oti"));
    assertThat(layout.blocks()).isEqualTo(vector.number("Z"));
    assertThat(layout.subBlocks()).isEqualTo(vector.number("N"));
    byte[] padded = Arrays.copyOf(vector.source(vector.number("F")), (int) layout.symbols() * t);
    for (int number = 0; number < layout.blocks(); number++) {
      int k = layout.symbols(number);
      byte[] source = new byte[k * t];
      for (int esi = 0; esi < k; esi++) {
        for (int sub = 0; sub < layout.subBlocks(); sub++) {
          int from = (int) layout.position(number, esi, sub);
          int to = esi * t + layout.subSymbolStart(sub);
          System.arraycopy(padded, from, source, to, layout.subSymbolLength(sub));
        }
      }
      String sbn = Integer.toString(number);
      List<String[]> listed = vector.all("symbol").stream().filter(s -> s[1].equals(sbn)).toList();
      int[] esis = listed.stream().mapToInt(symbol -> Integer.parseInt(symbol[2])).toArray();
      byte[] symbols = Hex.bytes(listed.stream().map(s -> s[3]).collect(Collectors.joining()));
      SourceBlock block = new SourceBlock(coding, k, t, source);
      assertThat(esis).hasSize(k + 5);
      assertThat(block.symbols(esis)).isEqualTo(symbols);
      block.assertRecovers(
          Arrays.copyOfRange(esis, 4, esis.length),
          Arrays.copyOfRange(symbols, 4 * t, symbols.length));
    }
  }

  private static SourceBlock block(int id, TestVector vector) throws Exception {
    int k = vector.number("K");
    int t = vector.number("T");
    return new SourceBlock(SourceBlock.coding(id, k, t), k, t, vector.source(k * t));
  }
}
