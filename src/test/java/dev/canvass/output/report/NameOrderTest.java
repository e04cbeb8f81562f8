package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class NameOrderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Gänserndorf|Gmünd|Grieskirchen|Güssing|Zwettl",
        "Ávila|de Bilt|Évora|Łódź|Lublin|Østfold|Oxford",
        "Bad Ischl|Baden|Wels|Wels-Land|Wels (Stadt)",
        "D1|D02|D2|D10|D10a|E1",
        "<18|18-29|30-44|100+|unknown",
        "500 to 999|1,000 to 1,999|10,000 or more",
        "-10|-2|0.25|0.5|3|12345678901234567890",
        "Zürich|Αθήνα|Москва|東京"
      })
  void namesComeAsPeopleExpect(String inOrder) {
    List<String> expected = List.of(inOrder.split("\\|", -1));
    List<String> reversed = new ArrayList<>(expected);
    Collections.reverse(reversed);
    assertThat(NameOrder.sorted(reversed)).isEqualTo(expected);
  }
}
