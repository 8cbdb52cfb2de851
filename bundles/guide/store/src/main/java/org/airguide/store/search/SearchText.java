package org.airguide.store.search;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Folds text, so that what people type meets what is broadcast, and finds the places where a typed
 * word may begin. One instance reads one text after another, on one thread.
 */
final class SearchText {
  /** Each letter that does not decompose, or has variants, followed by what it is read as. */
  private static final String VARIANTS =
      " łl øo œoe æae đd ðd þth ħh ŧt ŋn ĸk əe ’' ‘' ʼ' ʻ' ׳' ٱا ىي یي ےي ةه ەه ہه کك ڪك ךכ םמ ןנ ףפ ץצ ";

  /** The Arabic article, alone and after the particles that join it. */
  private static final String[] ARTICLES = {"ال", "وال", "بال", "كال", "فال", "لل"};

  /** It may be typed or not, and a word may begin after it: "dont" and "amour" both find theirs. */
  static final char APOSTROPHE = '\'';

  private static final char[] ASCII = ascii();
  private static final char LAM = 0x0644;
  private static final char TATWEEL = 0x0640;
  private static final char ZERO_WIDTH_SPACE = 0x200B;

  /** One sign for four words. Spelt out, a fragment that is full of it would fill the heap. */
  private static final char SALLALLAHOU = 0xFDFA;

  /** The scripts below this are alphabets, whose folding is remembered. */
  private static final int ALPHABETS = 0x2100;

  private final @Nullable String[] folded = new String[ALPHABETS];

  /**
   * The folded text: letters, digits, their marks and apostrophes, with a space after each word.
   */
  char[] chars = new char[256];

  int length;

  void clear() {
    length = 0;
    chars = chars.length > 1 << 16 ? new char[256] : chars;
  }

  /** Appends a text. No word runs on into the next. */
  void add(String text) {
    reserve(text.length() + 1);
    int start = length;
    int end = start + text.length();
    char[] own = chars;
    text.getChars(0, text.length(), own, start);
    int at = start;
    for (; at < end && own[at] < 0x80; at++) {
      own[at] = ASCII[own[at]];
    }
    length = at;
    if (at < end) {
      // If it would compose with the letter before it, it is an accent, and is dropped anyway.
      String rest = text.substring(at - start).replace(SALLALLAHOU, ' ');
      addFolded(Normalizer.normalize(rest, Normalizer.Form.NFKC));
    }
    reserve(1);
    chars[length++] = ' ';
  }

  /** Whether a folded word begins at one of the places where it may. */
  boolean has(String word) {
    char first = word.charAt(0);
    for (int at = 0; at + word.length() <= length; at++) {
      if (chars[at] == first && matches(at, word) && mayBegin(at)) {
        return true;
      }
    }
    return false;
  }

  /** The first place from this one on where a typed word may begin, or -1. */
  int nextStart(int from) {
    char[] own = chars;
    char before = from == 0 ? ' ' : own[from - 1];
    for (int at = from; at < length; at++) {
      if ((before <= APOSTROPHE || (before | own[at]) >= 0x80) && mayBegin(at)) {
        return at;
      }
      before = own[at];
    }
    return -1;
  }

  /**
   * Whether a typed word may begin at a place: where a word does, after the Arabic article, and
   * anywhere in a script that puts no spaces between words.
   */
  private boolean mayBegin(int at) {
    char c = chars[at];
    char before = at == 0 ? ' ' : chars[at - 1];
    if (c <= APOSTROPHE || before <= APOSTROPHE) {
      return c > APOSTROPHE;
    }
    return !Character.isLowSurrogate(c)
        && (isUnspaced(c) || isUnspaced(before) || (before == LAM && followsArticle(at)));
  }

  /** Thai, Lao, Burmese, Khmer, Chinese, Japanese, and Korean, whose particles join their words. */
  static boolean isUnspaced(char c) {
    return c >= 0x0E00
        && (c <= 0x0EFF
            || (c >= 0x1000 && c <= 0x109F)
            || (c >= 0x1100 && c <= 0x11FF)
            || (c >= 0x1780 && c <= 0x17FF)
            || (c >= 0x2E80 && c <= 0x9FFF)
            || (c >= 0xAC00 && c <= 0xFAFF));
  }

  /** A word without the article, unless too little would be left to be a word. */
  static String withoutArticle(String word) {
    return word.startsWith(ARTICLES[0]) && word.length() >= 4 ? word.substring(2) : word;
  }

  private boolean followsArticle(int at) {
    for (String article : ARTICLES) {
      int start = at - article.length();
      if (start >= 0 && (start == 0 || chars[start - 1] == ' ') && matches(start, article)) {
        return chars[at + 1] != ' ';
      }
    }
    return false;
  }

  private boolean matches(int at, String word) {
    int next = at;
    for (int i = 0; i < word.length(); i++) {
      while (chars[next] == APOSTROPHE) {
        next++;
      }
      if (chars[next++] != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private void addFolded(String text) {
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      reserve(1);
      if (c < 0x80) {
        chars[length++] = ASCII[c];
      } else if (c >= 0x30A1 && c <= 0x30F6) {
        // Katakana may be typed as hiragana.
        chars[length++] = (char) (c - 0x60);
      } else if (c >= 0x3000 && c <= 0xD7A3 && isUnspaced((char) c)) {
        chars[length++] = Character.isAlphabetic(c) ? (char) c : ' ';
      } else {
        String known = c < ALPHABETS ? folded[c] : null;
        String letters = known != null ? known : fold(c);
        if (c < ALPHABETS) {
          folded[c] = letters;
        }
        reserve(letters.length());
        letters.getChars(0, letters.length(), chars, length);
        length += letters.length();
      }
    }
  }

  private static char[] ascii() {
    char[] table = new char[0x80];
    for (char c = 0; c < table.length; c++) {
      table[c] = Character.isLetterOrDigit(c) || c == APOSTROPHE ? Character.toLowerCase(c) : ' ';
    }
    return table;
  }

  private static String fold(int character) {
    // Upper case in between, so that "ß" and "ss" meet. A lone sigma is never the final one.
    String parts =
        Normalizer.normalize(new String(Character.toChars(character)), Normalizer.Form.NFD)
            .toLowerCase(Locale.ROOT)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT);
    StringBuilder letters = new StringBuilder();
    for (int i = 0; i < parts.length(); i = parts.offsetByCodePoints(i, 1)) {
      int c = parts.codePointAt(i);
      int type = Character.getType(c);
      int variant = VARIANTS.indexOf(" " + new String(Character.toChars(c)));
      boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
      if (variant >= 0) {
        letters.append(VARIANTS, variant + 2, VARIANTS.indexOf(' ', variant + 1));
      } else if (Character.isDigit(c)) {
        letters.append(Character.digit(c, 10));
      } else if (mark ? isVowelSign(c) : Character.isLetter(c) && c != TATWEEL) {
        letters.appendCodePoint(c);
      } else if (!mark && c != TATWEEL && (type != Character.FORMAT || c == ZERO_WIDTH_SPACE)) {
        letters.append(' ');
      }
    }
    return letters.toString();
  }

  /** The marks of India's and South-East Asia's scripts spell the word. All others are optional. */
  private static boolean isVowelSign(int mark) {
    return (mark >= 0x0900 && mark <= 0x109F) || (mark >= 0x1700 && mark <= 0x17FF);
  }

  private void reserve(int count) {
    if (length + count > chars.length) {
      chars = Arrays.copyOf(chars, length + Math.max(count, length / 2));
    }
  }
}
