package org.airguide.base.si;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected letters are from the figures of EN 300 468 annex A. */
class DvbTextTest {
  @ParameterizedTest
  @CsvSource({
    "'4361 66c265 20 e9 a4',Café Ø€",
    "c161 c265 c369 c46e c56f c667 c77a c875 ca61 cb63 cd6f ce65 cf73,àéîñōğżüåçőęš",
    "d0 e2 f2 f3 c267 c2f1 a8,\u2015\u0110đðģǽ¤",
    "41 c2,A",
    "'86 41 87 8a 42 9f 0d','A\nB'",
    "01 bde0,Нр",
    "02 c7,ا",
    "03 e1,α",
    "04 e0,א",
    "05 fd,ı",
    "06 a1 bf ff,Ąŋĸ",
    "07 a1,ก",
    "09 c0,Ą",
    "0a d0 f7,Ŵṫ",
    "0b a4,€",
    "10 0001 e9,é",
    "10 0002 b1,ą",
    "10 0003 a1,Ħ",
    "10 0004 a2,ĸ",
    "10 000e a1,Ḃ",
    "11 e086 d55c e087 e08a 0041,'한\nA'",
    "12 c7d1 e08a e086 c7d1,'한\n한'",
    "13 d6d0 e08a 41,'中\nA'",
    "14 4e2d,中",
    "15 c3a9 c28a ee828a c286 41,'é\n\nA'",
    "05,''",
    "'',''"
  })
  void readsEachTableAndItsControlCodes(String hex, String text) {
    assertThat(DvbText.decode(Hex.bytes(hex), DvbText.LATIN)).contains(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1f01 63d897",
        "00 41",
        "08 41",
        "0c 41",
        "16 41",
        "10 000c 41",
        "10 0101 41",
        "10 0010 41"
      })
  void aPrivateCodeOrAReservedTableGivesNoText(String hex) {
    assertThat(DvbText.decode(Hex.bytes(hex), DvbText.LATIN)).isEmpty();
  }

  @Test
  void aTextThatNamesATableKeepsItWhateverTheSetting() {
    int cyrillic = DvbText.tableNamed("ISO/IEC 8859-5");
    assertThat(DvbText.decode(Hex.bytes("e0"), cyrillic)).contains("р");
    assertThat(DvbText.decode(Hex.bytes("05 e0"), cyrillic)).contains("à");
    assertThatThrownBy(() -> DvbText.tableNamed("ISO-8859-12")).hasMessageContaining("UTF-8");
  }
}
