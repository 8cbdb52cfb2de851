package org.airguide.writers.eit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.airguide.fixtures.TestEnvironment;

/** A stream's sections, as tshark reads them. */
final class TsharkSections {
  private static final List<String> FIELDS =
      List.of(
          """
          frame.number mpeg_sect.tid mpeg_sect.len mpeg_sect.crc.status
          mp2t.cc.drop _ws.malformed mpeg_pmt.pg_num dvb_tdt.utc_time dvb_nit.sect_num dvb_nit.ts.id
          dvb_sdt.tsid dvb_sdt.sect_num dvb_sdt.svc.id dvb_sdt.svc.eit_schedule_flag
          dvb_sdt.svc.eit_present_following_flag dvb_eit.sid dvb_eit.tsid dvb_eit.version
          dvb_eit.sect_num dvb_eit.last_sect_num dvb_eit.segment_last_sect_num dvb_eit.last_tid
          dvb_eit.evt.id dvb_eit.evt.start_time dvb_eit.evt.duration dvb_eit.evt.running_status
          mpeg_descr.svc.svc_name mpeg_descr.short_evt.lang_code mpeg_descr.short_evt.name
          mpeg_descr.short_evt.txt mpeg_descr.ext_evt.lang_code mpeg_descr.ext_evt.descr_num
          mpeg_descr.ext_evt.last_descr_num mpeg_descr.ext_evt.txt mpeg_descr.content.nibble_1_2
          mpeg_descr.parental_rating.country_code mpeg_descr.parental_rating.rating
          mpeg_descr.private_data_specifier.id mpeg_descr.svc_list.id mpeg_descr.nordig.lcd.svc_list.lcn"""
              .split("\\s+"));

  private TsharkSections() {}

  record Row(List<String> cells) {
    List<String> all(String field) {
      int index =
          IntStream.range(0, FIELDS.size())
              .filter(i -> FIELDS.get(i).endsWith(field))
              .findFirst()
              .orElseThrow();
      return cells.get(index).isEmpty() ? List.of() : List.of(cells.get(index).split("\\|", -1));
    }

    int number(String field) {
      return Integer.decode(all(field).get(0));
    }

    int table() {
      return number("mpeg_sect.tid");
    }

    boolean isSchedule() {
      return table() >= 0x50 && table() <= 0x6F;
    }
  }

  /** Reads them, and holds every CRC and continuity counter good. */
  static List<Row> of(Path file) throws Exception {
    List<String> command =
        new ArrayList<>(List.of(TestEnvironment.program("tshark"), "-r", file.toString()));
    command.addAll(List.of("-o", "mpeg_sect.verify_crc:TRUE", "-T", "fields"));
    command.addAll(List.of("-E", "aggregator=|", "-Y", "mpeg_sect.tid || mp2t.cc.drop"));
    FIELDS.forEach(field -> command.addAll(List.of("-e", field)));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("TZ", "UTC");
    Process process = builder.start();
    List<Row> rows =
        new String(process.getInputStream().readAllBytes(), UTF_8)
            .lines()
            .map(line -> new Row(List.of(line.split("\t", -1))))
            .toList();
    assertThat(process.waitFor()).isZero();
    assertThat(rows)
        .isNotEmpty()
        .allMatch(row -> row.all("cc.drop").isEmpty() && row.all("malformed").isEmpty())
        .allMatch(row -> row.table() == 0x70 || row.number("crc.status") == 1);
    return rows;
  }
}
