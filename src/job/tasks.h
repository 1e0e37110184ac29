/* The five tasks. Each fills a report. */
#pragma once

#include "job/job.h"

typedef gboolean (*QissTaskFunc)(const QissJob *job, const QissModel *model, QissReport *report,
                                 GError **error);

gboolean qiss_task_estimate(const QissJob *job, const QissModel *model, QissReport *report,
                            GError **error);
gboolean qiss_task_simulate(const QissJob *job, const QissModel *model, QissReport *report,
                            GError **error);
gboolean qiss_task_verify(const QissJob *job, const QissModel *model, QissReport *report,
                          GError **error);
gboolean qiss_task_solve(const QissJob *job, const QissModel *model, QissReport *report,
                         GError **error);
gboolean qiss_task_export(const QissJob *job, const QissModel *model, QissReport *report,
                          GError **error);

/* The part of qiss_task_simulate that --gas asks for. */
gboolean qiss_task_adaptive_search(const QissJob *job, const QissModel *model, QissReport *report,
                                   GError **error);
