package dev.canvass.output.report;

import dev.canvass.fit.Results;
import dev.canvass.model.Layout;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The report's title and date. */
final class Heading {
  private static final int MOST_RESPONSES_NAMED = 4;
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("d MMMM uuuu", Locale.ENGLISH);

  private Heading() {}

  static void write(Html html, Results results) {
    LocalDate date = date(System.getenv("SOURCE_DATE_EPOCH"), Clock.system(ZoneId.systemDefault()));
    html.wrap(
        "header",
        () ->
            html.element("p", results.rows().isEmpty() ? "Survey model" : "Survey estimates")
                .element("h1", title(results))
                .element("time", DATE.format(date), "datetime", date.toString()));
  }

  /** The user's, or else the responses and the occasions. */
  static String title(Results results) {
    String given = results.job().specification().report().title().strip();
    if (!given.isEmpty()) {
      return given;
    }
    Layout layout = results.posterior().sample().layout();
    List<String> responses = layout.responses().stream().map(Wording.of(results)::name).toList();
    List<String> occasions = layout.occasions();
    return (responses.size() > MOST_RESPONSES_NAMED
            ? responses.get(0) + " and " + (responses.size() - 1) + " other responses"
            : Wording.series(responses))
        + (occasions.get(0).isEmpty() ? "" : ", " + occasions.get(0))
        + (occasions.size() > 1 ? " to " + occasions.get(occasions.size() - 1) : "");
  }

  /** Today, unless a reproducible build fixes the time, in seconds since 1970. */
  static LocalDate date(@Nullable String sourceDateEpoch, Clock clock) {
    return sourceDateEpoch != null && sourceDateEpoch.matches("\\d{1,11}")
        ? LocalDate.ofInstant(
            Instant.ofEpochSecond(Long.parseLong(sourceDateEpoch)), ZoneOffset.UTC)
        : LocalDate.now(clock);
  }
}
