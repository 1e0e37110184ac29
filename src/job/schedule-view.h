/* A schedule, for people and for programs. */
#pragma once

#include "job/subject.h"
#include "model/schedule.h"

/* A row of hours for each shift. A code that stands for no option is null. */
json_t *qiss_schedule_json(const QissProblem *problem, const guint8 *schedule);

/* "5/7 8/9": the hours of each shop, shift after shift. */
char *qiss_schedule_line(const QissProblem *problem, const guint8 *schedule);

/* The note that explains such a line. */
void qiss_schedule_line_legend(const QissModel *model, QissReport *report);

/* Adds a table with a row for each shift: hours, buffer levels, and the sums so far. */
void qiss_schedule_add_table(const QissSubject *subject, QissReport *report, const char *heading,
                             const guint8 *schedule);

/* The hours and the buffer levels, shift by shift. @schedule may be NULL. */
void qiss_schedule_plot(const QissProblem *problem, QissPlot *plot, const guint8 *schedule);

/* The schedule whose decision qubits read @index. */
guint8 *qiss_schedule_new(const QissProblem *problem, guint64 index);

/* One word for a verdict: "valid", "overflow", ... */
const char *qiss_verdict_word(const QissVerdict *verdict);
