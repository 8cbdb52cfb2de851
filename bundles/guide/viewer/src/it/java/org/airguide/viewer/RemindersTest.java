package org.airguide.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import org.airguide.api.notification.Notifications;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Reminder;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemindersTest extends ViewerRigTest {
  private static final String ONE = "s|One|1";

  private List<String> states() {
    return me().reminders().stream()
        .map(
            one ->
                one.state()
                    + one.due()
                        .map(time -> " " + Duration.between(TestReceiver.NOON, time).toMinutes())
                        .orElse(""))
        .toList();
  }

  @Test
  void firesOnceAMinuteAheadAndTellsTheHostWhenToWake() throws IOException {
    onAir("city", ONE, "f|Film <b>|s@60+90");
    Reminder reminder = me().remind(programme("f"));
    assertThat(me().remind(programme("f")).id()).isEqualTo(reminder.id());
    assertThat(lineup().reminderFor(programme("f"))).contains(reminder.id());
    restart();
    assertThat(profiles.nextDue()).contains(TestReceiver.NOON.plusSeconds(59 * 60));
    runUntil(61);
    restart();
    runUntil(70);
    assertThat(shown).containsExactly("59 128 Film <b>: Your reminder, on One.");
    assertThat(profiles.nextDue()).isEmpty();
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void aPowerCutBetweenTheNotificationAndItsRecordRepeatsNothing() throws IOException {
    onAir("city", ONE, "f|Film|s@5+90");
    String item = "profile/0/reminder/" + me().remind(programme("f")).id();
    byte[] before = receiver.store().table("viewer").get(item).orElseThrow();
    runUntil(5);
    receiver.store().table("viewer").put(item, "", before);
    restart();
    runUntil(8);
    assertThat(shown).hasSize(1);
    assertThat(me().reminders()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "f|Film|s@200+90|About it,199",
    "g|Film|s@60+90|About it,59",
    "g|Film|s@30+90|About it,29",
    "f|Film (extended)|s@60+90|About it,59",
    "g|FILM|s@60+90|In other words,59"
  })
  void followsItsProgrammeWhenThatMovesOrGetsANewId(String later, int minute) throws IOException {
    onAir("city", ONE, "f|Film|s@60+90|About it");
    me().remind(programme("f"));
    onAir("city", "t|One|7", later.replace("s@", "t@"));
    assertThat(states()).containsExactly("SET " + minute);
    runUntil(minute + 2);
    assertThat(shown).singleElement().asString().startsWith(minute + " 128 ");
  }

  @Test
  void oneOfSeveralEpisodesIsNotTakenForItsNeighbour() throws IOException {
    onAir(
        "city",
        ONE,
        "a|Soap|s@20+20|First",
        "b|Soap|s@40+20|Second",
        "c|News|s@60+5",
        "d|News|s@120+5");
    me().remind(programme("b"));
    me().remind(programme("c"));
    onAir("city", ONE, "x|Soap|s@40+20|First", "y|Soap|s@60+20|Second", "z|News|s@120+5");
    assertThat(states()).containsExactly("SET 59", "WITHDRAWN");
  }

  @Test
  void saysOnceThatItsProgrammeIsWithdrawnAndIsSetAgainIfItReturns() throws IOException {
    onAir("city", ONE, "f|Film|s@60+90");
    me().remind(programme("f"));
    onAir("city", ONE, "f|Football|s@60+90");
    runUntil(40);
    assertThat(states()).containsExactly("WITHDRAWN");
    assertThat(profiles.nextDue()).isEmpty();
    onAir("city", ONE, "g|Film|s@80+90");
    runUntil(85);
    assertThat(shown)
        .containsExactly(
            "1 129 Film: It is no longer in the guide of One.",
            "79 128 Film: Your reminder, on One.");
  }

  @Test
  void saysThatItsServiceIsOutOfReachOrThatItWasMissed() throws IOException {
    onAir("city", ONE, "f|Film|s@10+30", "g|Late film|s@100+30");
    me().remind(programme("f"));
    me().remind(programme("g"));
    onAir("country", "s|Other|1");
    assertThat(states()).containsExactly("OUT_OF_REACH 9", "OUT_OF_REACH 99");
    runUntil(12);
    receiver.pass(Duration.ofHours(5));
    assertThat(shown)
        .containsExactly(
            "9 130 Film: One cannot be received here.",
            "312 131 Late film: It was on One while the receiver was off.");
  }

  @Test
  void nothingFiresOrIsMissedWhileTheTimeIsUnknownOrHasJustJumped() throws IOException {
    onAir("city", ONE, "f|Film|s@10+30");
    me().remind(programme("f"));
    runUntil(1);
    Instant right = receiver.now;
    receiver.now = right.plus(Duration.ofDays(400));
    receiver.pass(Duration.ofSeconds(10));
    receiver.knowsTime = false;
    receiver.pass(Duration.ofSeconds(10));
    receiver.knowsTime = true;
    receiver.now = right;
    runUntil(11);
    assertThat(shown).containsExactly("9 128 Film: Your reminder, on One.");
  }

  @Test
  void aSeriesFiresForEachNewEpisodeOnItsService() throws IOException {
    String[] guide = {
      ONE,
      "t|Two|2",
      "a|Quiz|s@10+20|||q|Round 1",
      "b|Quiz|s@30+20|||q|Round 1",
      "c|New: Quiz|s@50+20|||q|Round 2",
      "d|Quiz|s@70+20|||another",
      "e|Quiz|t@70+20|||q|Round 3",
      "f|Quiz|s@90+20",
      "g|Quiz|s@110+20"
    };
    onAir("city", guide);
    String id = me().remindOfSeries(programme("a")).id();
    assertThat(lineup().seriesReminderFor(programme("c"))).contains(id);
    runUntil(9);
    guide[2] = "a|Quiz|s@15+15|||q|Round 1";
    onAir("city", guide);
    runUntil(60);
    restart();
    runUntil(140);
    assertThat(shown).map(line -> line.split(" ", -1)[0]).containsExactly("9", "49", "89", "109");
    assertThat(states()).containsExactly("WAITING");
    assertThat(me().cancel(id)).isTrue();
    assertThat(me().cancel(id)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "xmltv_ns=2..,9 29 49",
    "onscreen=Season 3,9 29 49",
    "thetvdb.com=series/7,9 29 49",
    "dd_progid=SH01234567.0000,9 29 49",
    "dd_progid=EP01234567.0012,9",
    "xmltv_ns=2.4.,9"
  })
  void aNumberThatAllEpisodesShareMakesNoRepeat(String number, String minutes) throws IOException {
    onAir(
        "city",
        ONE,
        "a|Quiz|s@10+20|||||" + number,
        "b|Quiz|s@30+20|||||" + number,
        "c|Quiz|s@50+20|||||" + number);
    me().remindOfSeries(programme("a"));
    runUntil(55);
    assertThat(shown).map(line -> line.split(" ", -1)[0]).containsExactly(minutes.split(" ", -1));
  }

  @Test
  void aProvidersIdForAWholeSeriesFiresForEachShowing() throws IOException {
    onAir("city", ONE, "n|News|s@10+20|||||dd_progid=SH01234567.0000");
    me().remindOfSeries(programme("n"));
    runUntil(30);
    onAir("city", ONE, "n|News|s@60+20|||||dd_progid=SH01234567.0000");
    runUntil(62);
    assertThat(shown).map(line -> line.split(" ", -1)[0]).containsExactly("9", "59");
  }

  @Test
  void aShowingIsNotFollowedToAnotherEpisodeOfItsSeason() throws IOException {
    onAir("city", ONE, "a|Soap|s@60+30|First||||xmltv_ns=2..");
    me().remind(programme("a"));
    onAir("city", ONE, "f|Football|s@60+90", "b|Soap|s@600+30|Second||||xmltv_ns=2..");
    assertThat(states()).containsExactly("WITHDRAWN");
  }

  @Test
  void aSearchFiresForWhatComesLaterButNotOnHiddenChannelsOrAboveTheLimit() throws Exception {
    onAir("city", ONE, "t|Two|2", "u|Three|3");
    me().setHidden(key("Three"), true);
    ParentalSettings parent = profiles.unlock("");
    parent.setPin("1234");
    parent.setAgeLimit(me(), OptionalInt.of(12));
    me().remindOfSearch("shark");
    assertThat(states()).containsExactly("WAITING");
    runUntil(2);
    onAir(
        "city",
        ONE,
        "t|Two|2",
        "u|Three|3",
        "a|Sharks|s@10+20",
        "b|Shark life|t@10+20",
        "c|Sharks|u@40+20",
        "d|Shark attack|s@60+20||18",
        "e|Whales|s@80+20|No shark",
        "f|Baby shark|t@100+5");
    runUntil(110);
    assertThat(shown).map(line -> line.split(" ", -1)[0]).containsExactly("9", "99");
  }

  @Test
  void aSearchDoesNotWaitForAServiceThatIsNotOfferedHere() throws IOException {
    onAir("city", ONE, "t|Two|2", "a|Sharks|t@10+90", "b|Sharks|s@30+20");
    me().remindOfSearch("shark");
    ReminderEntry search = ((StoredProfile) me()).entries().get(0);
    ProfileLineup onlyOne =
        new ProfileLineup(
            new ServiceIndex(lineup().services().subList(0, 1)),
            new ChannelChoices(),
            List.of(),
            me().viewer());
    ReminderFinder.Found found =
        receiver.ask(view -> new ReminderFinder(view, onlyOne, receiver.now).find(search, null));
    assertThat(found.programme.map(one -> one.contentId())).contains("b");
  }

  @Test
  void aBarredProgrammeThatIsWithdrawnStaysUnnamed() throws Exception {
    onAir("city", ONE, "f|Horror|s@60+90||18");
    ParentalSettings parent = profiles.unlock("");
    parent.setPin("1234");
    parent.setAgeLimit(me(), OptionalInt.of(6));
    me().remind(programme("f"));
    me().remindOfSeries(programme("f"));
    restart();
    onAir("city", ONE, "f|Football|s@60+90");
    runUntil(5);
    assertThat(me().reminders()).map(Reminder::title).containsExactly("", "");
    assertThat(shown).containsExactly("1 129 One: It is no longer in the guide of One.");
  }

  @Test
  void aParentsReminderDoesNotNameABarredProgrammeToAChild() throws Exception {
    onAir("city", ONE, "f|Horror|s@5+90||18");
    me().remind(programme("f"));
    ParentalSettings parent = profiles.unlock("");
    parent.setPin("1234");
    Profile child = profiles.create("Child");
    parent.setAgeLimit(child, OptionalInt.of(6));
    profiles.select(child);
    runUntil(6);
    assertThat(shown).containsExactly("4 128 One: Your reminder, on One.");
  }

  @Test
  void aStricterLimitTakesWhatItBarsOutOfTheInbox() throws Exception {
    onAir(
        "city",
        ONE,
        "a|Cartoon|s@5+90",
        "b|Quest|s@6+90||12",
        "c|Horror|s@7+90||18",
        "d|Odd|s@8+90||NR");
    for (String id : List.of("a", "b", "c", "d")) {
      me().remind(programme(id));
    }
    runUntil(9);
    ParentalSettings parent = profiles.unlock("");
    parent.setPin("1234");
    Profile child = profiles.create("Child");
    parent.setAgeLimit(child, OptionalInt.of(12));
    assertThat(inbox()).containsExactlyInAnyOrder("Cartoon", "Quest", "Horror", "Odd");

    profiles.select(child);
    assertThat(inbox()).containsExactlyInAnyOrder("Cartoon", "Quest");
    parent.setAgeLimit(child, OptionalInt.of(11));
    assertThat(inbox()).containsExactly("Cartoon");
    restart();
    assertThat(inbox()).containsExactly("Cartoon");
  }

  private List<String> inbox() {
    return receiver.service(Notifications.class).inbox().messages().stream()
        .map(notice -> notice.titles().toString())
        .toList();
  }
}
