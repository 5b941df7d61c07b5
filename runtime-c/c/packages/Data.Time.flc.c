/* The external operations of the package `time`. A `ClockTime` counts the seconds since 1970 began in UTC. */
#define FLC_MODULE "Data.Time"
#include <flc.h>

#include <inttypes.h>
#include <time.h>

enum { FIRST_YEAR = 1900, LARGEST_FIELD = 1 << 30 };

static FlcValue clock_time(int64_t seconds) { return flc_construct("CTime", flc_from_int(seconds)); }

FLC_EXTERNAL(getClockTime) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return clock_time(now.tv_sec);
}

static FlcValue calendar_time(FlcValue clock, struct tm *(*convert)(const time_t *, struct tm *)) {
  time_t seconds = flc_to_int(flc_field(clock, 0));
  struct tm date;
  if (!convert(&seconds, &date)) flc_system_error("cannot find the date of the clock time %" PRId64, (int64_t)seconds);
  return flc_construct("CalendarTime", flc_from_int((int64_t)date.tm_year + FIRST_YEAR), flc_from_int(date.tm_mon + 1),
                       flc_from_int(date.tm_mday), flc_from_int(date.tm_hour), flc_from_int(date.tm_min),
                       flc_from_int(date.tm_sec), flc_from_int(date.tm_gmtoff));
}

FLC_EXTERNAL(prim_toCalendarTime, clock) {
  tzset();
  return calendar_time(clock, localtime_r);
}

FLC_EXTERNAL(prim_toUTCTime, clock) { return calendar_time(clock, gmtime_r); }

static int part(FlcValue calendar, size_t index) {
  int64_t n = flc_to_int(flc_field(calendar, index));
  if (n < -LARGEST_FIELD || n > LARGEST_FIELD) flc_error("%" PRId64 " is too large for a part of a calendar time", n);
  return (int)n;
}

/* What is beyond its range carries over: the 32nd of January is the first of February. */
FLC_EXTERNAL(prim_toClockTime, calendar) {
  struct tm date = {.tm_year = part(calendar, 0) - FIRST_YEAR, .tm_mon = part(calendar, 1) - 1, .tm_mday = part(calendar, 2),
                    .tm_hour = part(calendar, 3), .tm_min = part(calendar, 4), .tm_sec = part(calendar, 5)};
  return clock_time(timegm(&date) - part(calendar, 6));
}
