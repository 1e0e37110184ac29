/* What is the cheapest valid schedule, and how many are there? */
#pragma once

#include "solve/optimum.h"
#include "solve/spectrum.h"
#include "study/subject.h"

typedef struct {
    gboolean no_count, spectrum;
} QissSolveOptions;

typedef struct {
    QissSubject subject;
    gboolean counted;
    QissSolution *solution;
    GArray *spectrum; /* or NULL */
} QissAnswer;

QissAnswer *qiss_study_solution(const QissSetup *setup, const QissSolveOptions *options,
                                GError **error);
void qiss_answer_free(QissAnswer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QissAnswer, qiss_answer_free)
