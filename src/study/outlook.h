/* How many rotations does a whole adaptive search take? */
#pragma once

#include "base/real.h"
#include "solve/spectrum.h"
#include "study/subject.h"

typedef enum {
    QISS_PLAN_EXPECTED,
    QISS_PLAN_BUDGET_99,
    QISS_PLAN_STOP_RULE,
    QISS_N_PLANS,
} QissPlan;

typedef struct {
    QissReal rotations[QISS_N_PLANS];
    const char *why_missing; /* the first two; it lives until the memo is used again */
    double error;            /* relative, of the expected rotations; 0 if every cost was counted */
    gboolean solved_quickly;
} QissOutlook;

/* The last problem's spectrum of costs, which serves every circuit and threshold. */
typedef struct {
    const QissModel *model;
    gint64 days, threshold;
    const QissSpectrum *spectrum;
    QissSpectrum *own;
    QissRange sizes;    /* the days of a sweep that is worth one pass for all; or zeros */
    GHashTable *shared; /* from a model to what that pass found */
    char *why_no_lines;
    QissOutlook outlook;
} QissOutlookMemo;

QissOutlook qiss_outlook_find(const QissSubject *subject, QissOutlookMemo *memo);
void qiss_outlook_memo_clear(QissOutlookMemo *memo);

/* Sets the whole @rotations of @plan. Returns FALSE if they are missing. */
gboolean qiss_outlook_rotations(const QissOutlook *outlook, const QissProblem *problem,
                                QissPlan plan, mpz_t rotations);
