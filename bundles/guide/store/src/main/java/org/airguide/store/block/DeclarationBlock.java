package org.airguide.store.block;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.airguide.api.model.Span;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/**
 * Some lines of one descriptor, in the order of its document. Only the writer's own copy changes.
 *
 * <pre>
 * count of terms | terms | count of lines | for each: hash 8, version, number of its terms
 * </pre>
 */
public final class DeclarationBlock {
  /** So many lines of a usual descriptor fill a page of the database. */
  public static final int MAX_LINES = 360;

  private static final int FULL_CHARACTERS = 16 << 10;

  long[] hashes;
  int[] versions;
  DeclaredTerms[] terms;
  private int size;

  /** Of the operators' codes, each time that they change. */
  private int characters;

  public DeclarationBlock() {
    hashes = new long[MAX_LINES];
    versions = new int[MAX_LINES];
    terms = new DeclaredTerms[MAX_LINES];
  }

  DeclarationBlock(byte[] bytes) {
    FieldReader in = new FieldReader(bytes, 0);
    DeclaredTerms[] distinct = new DeclaredTerms[in.count()];
    for (int i = 0; i < distinct.length; i++) {
      distinct[i] = new DeclaredTerms(in);
      characters += 64 + distinct[i].providers.length();
    }
    size = in.count();
    hashes = new long[size];
    versions = new int[size];
    terms = new DeclaredTerms[size];
    for (int i = 0; i < size; i++) {
      hashes[i] = in.fixed(8);
      versions[i] = (int) in.varint();
      terms[i] = distinct[in.count()];
    }
  }

  public int size() {
    return size;
  }

  public boolean isFull() {
    return size == hashes.length || characters > FULL_CHARACTERS;
  }

  /** Gives the new line's place. */
  public int add(long hash, long version, DeclaredTerms own) {
    boolean repeats = size > 0 && terms[size - 1].equals(own);
    characters += repeats ? 0 : own.providers.length();
    hashes[size] = hash;
    versions[size] = (int) version;
    terms[size] = repeats ? terms[size - 1] : own;
    return size++;
  }

  public void setTerms(int place, DeclaredTerms own) {
    terms[place] = own;
  }

  /** Drops the lines whose places fail a test. The others move up. */
  public void retain(IntPredicate keeps) {
    int kept = 0;
    for (int place = 0; place < size; place++) {
      if (keeps.test(place)) {
        hashes[kept] = hashes[place];
        versions[kept] = versions[place];
        terms[kept++] = terms[place];
      }
    }
    size = kept;
  }

  /** The validities of its lines. */
  public Set<Span> validities() {
    Set<Span> spans = new HashSet<>();
    distinctTerms().keySet().forEach(one -> spans.add(one.validity));
    return spans;
  }

  public byte[] toBytes() {
    Map<DeclaredTerms, Integer> numbers = distinctTerms();
    FieldWriter out = new FieldWriter().varint(numbers.size());
    numbers.keySet().forEach(one -> one.write(out));
    out.varint(size);
    int number = 0;
    for (int i = 0; i < size; i++) {
      number = repeats(i) ? number : requireNonNull(numbers.get(terms[i]));
      out.fixed(8, hashes[i]).varint(versions[i] & 0xFFFF_FFFFL).varint(number);
    }
    return out.withChecksum();
  }

  int heapBytes() {
    return 16 * size + 2 * characters;
  }

  private Map<DeclaredTerms, Integer> distinctTerms() {
    Map<DeclaredTerms, Integer> numbers = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      if (!repeats(i)) {
        numbers.putIfAbsent(terms[i], numbers.size());
      }
    }
    return numbers;
  }

  @SuppressWarnings("ReferenceEquality") // It only spares a look-up.
  private boolean repeats(int place) {
    return place > 0 && terms[place] == terms[place - 1];
  }
}
