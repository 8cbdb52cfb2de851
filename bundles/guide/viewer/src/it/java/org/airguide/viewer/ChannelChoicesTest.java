package org.airguide.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.airguide.api.model.Key;
import org.airguide.api.viewer.Profile;
import org.airguide.fixtures.Hex;
import org.airguide.store.message.MessageTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelChoicesTest extends ViewerRigTest {
  @Test
  void choicesHoldThroughARestartAndARenumberingThatReusesIds() throws IOException {
    onAir("city", "a|One|1", "b|Two|2", "c|Three|3", "d|Four|4");
    me().setFavourite(key("Two"), true);
    me().setHidden(key("Four"), true);
    me().move(key("Three"), 0);
    me().setLanguages(List.of("de", "en"));
    restart();
    onAir("city", "a|Four|1", "b|One|2", "c|Two|3", "d|Three|4", "e|Five|5");
    assertThat(names(lineup().services())).isEqualTo("Three One Two Five");
    assertThat(names(lineup().favourites())).isEqualTo("Two");
    assertThat(names(lineup().hidden())).isEqualTo("Four");
    assertThat(me().viewer().languages()).containsExactly("de", "en");

    me().setFavourite(key("Two"), false);
    me().resetOrder();
    assertThat(lineup().favourites()).isEmpty();
    assertThat(names(lineup().services())).isEqualTo("One Two Three Five");
  }

  @ParameterizedTest
  @CsvSource({
    "a|News|1|urn:news,x|News North|1|urn:news,true",
    "a|News|1|urn:news,x|News|9|urn:news,true",
    "a|News|1|dvb://20fa.4.401,x|Other name|7|DVB://20FA.0004.0401,true",
    "a|News|1|dvb://20fa.4.401,x|News|1|dvb://20fa.5.501,true",
    "a|News|1|dvb://20fa.4.401,x|News|1|dvb://233a.4.401,false",
    "a|News|1|urn:maker:default,a|Shop|7|urn:maker:default,false",
    "a|News|1,a|News|1,false"
  })
  void aFavouriteIsFollowedElsewhereByItsGlobalIdOrItsTriplet(
      String here, String there, boolean same) throws IOException {
    onAir("here", here);
    me().setFavourite(key("News"), true);
    onAir("there", there);
    assertThat(lineup().favourites()).hasSize(same ? 1 : 0);
    onAir("here", here);
    assertThat(names(lineup().favourites())).isEqualTo("News");
  }

  @Test
  void namesakesAndServicesThatShareAnIdStayApart() throws IOException {
    onAir("city", "a|Local|1", "b|Local|2", "c|Three|3|urn:same", "d|Four|4|urn:same");
    me().setFavourite(new Key("city", "b"), true);
    me().setFavourite(key("Three"), true);
    assertThat(lineup().favourites()).map(one -> one.key().id()).containsExactly("b", "c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"b|Local|2", "b|Local|3"})
  void aChoiceDoesNotPassToANamesakeWhenItsServiceGoes(String namesake) throws IOException {
    onAir("city", "a|Local|3", namesake);
    me().setHidden(new Key("city", "a"), true);
    restart();
    onAir("city", namesake);
    receiver.pass(Duration.ofMinutes(1));
    assertThat(lineup().hidden()).isEmpty();
    onAir("city", "a|Local|3", namesake);
    assertThat(lineup().hidden()).map(one -> one.key().id()).containsExactly("a");
  }

  @Test
  void aLaterReleasesChoicesAreNotWrittenOver() throws IOException {
    receiver.store().table("viewer").put("profile/0/choices", "", Hex.bytes("02 ff"));
    restart();
    assertThatThrownBy(() -> me().setName("Me")).hasMessageContaining("cannot be read");
    profiles.create("Another");
    assertThat(receiver.store().table("viewer").get("profile/0/choices").orElseThrow())
        .isEqualTo(Hex.bytes("02 ff"));
  }

  @Test
  void choicesThatWereDamagedOnFlashCanBeMadeAnew() throws IOException {
    me().setName("Marguerite");
    restartDamaged(file -> file.replace("Marguerite", "Marguerita"));
    assertThat(me().name()).isEmpty();
    assertThat(findings.codes()).containsExactly("viewer.unreadable");
    me().setName("Me");
    restart();
    assertThat(me().name()).isEqualTo("Me");
  }

  @Test
  void aServiceIsFollowedThroughOneChangeAfterAnother() throws IOException {
    onAir("city", "a|One|1");
    me().setFavourite(key("One"), true);
    for (String line : List.of("a|One HD|1", "z|One HD|8", "z|The First|8")) {
      onAir("city", line);
      receiver.pass(Duration.ofMinutes(1));
    }
    assertThat(names(lineup().favourites())).isEqualTo("The First");
  }

  @Test
  void movesGiveTheOrderThatAListWould() throws IOException {
    List<String> model =
        new ArrayList<>(IntStream.rangeClosed(1, 8).mapToObj(i -> "S" + i).toList());
    onAir(
        "city",
        IntStream.rangeClosed(1, 8).mapToObj(i -> i + "|S" + i + "|" + i).toArray(String[]::new));
    Random random = new Random(1);
    for (int step = 0; step < 40; step++) {
      String name = model.remove(random.nextInt(8));
      int position = random.nextInt(8);
      model.add(position, name);
      me().move(key(name), position);
      assertThat(names(lineup().services())).isEqualTo(String.join(" ", model));
    }
    assertThatThrownBy(() -> me().move(key("S1"), 8)).hasMessageContaining("from 0 to 7");
  }

  @Test
  void eachProfileHasItsOwnAndTheOneInUseIsKept() throws Exception {
    onAir("city", "a|One|1", "b|Two|2");
    Profile second = profiles.create("  Second\n");
    second.setFavourite(key("Two"), true);
    profiles.select(second);
    restart();
    assertThat(profiles.all()).map(Profile::name).containsExactly("", "Second");
    assertThat(names(lineup().favourites())).isEqualTo("Two");
    profiles.unlock("").delete(profiles.all().get(0));
    restart();
    assertThat(profiles.all()).map(Profile::name).containsExactly("Second");
    assertThatThrownBy(() -> profiles.create(" ")).hasMessageContaining("1 to 40");
    assertThatThrownBy(() -> me().setFavourite(new Key("city", "z"), true))
        .hasMessageContaining("no such service");
  }

  /** These bytes are format version 1, which every later release must read. */
  @Test
  void readsWhatTheFirstFormatWroteAndLeavesALaterOneAlone() throws IOException {
    MessageTable table = receiver.store().table("viewer");
    table.put(
        "profile/0/choices",
        "",
        Hex.bytes("01 024d65 01 026465 01 0163 0161 00 034f6e65 0131 00 00 00"));
    table.put(
        "profile/0/reminder/r", "", Hex.bytes("01 02 046e657773 00 00 00 00 00 00 00 00 00 00"));
    table.put("profile/0/reminder/s", "", Hex.bytes("02 ff"));
    restart();
    onAir("c", "a|One|1");
    assertThat(me().name() + me().viewer().languages() + names(lineup().favourites()))
        .isEqualTo("Me[de]One");
    assertThat(me().reminders())
        .map(one -> one.kind() + " " + one.title())
        .containsExactly("SEARCH news");
    assertThat(findings.codes()).containsExactly("viewer.unreadable");
    assertThat(receiver.store().table("viewer").items()).hasSize(3);
  }
}
