#include "job/estimate/estimate.h"

#include <math.h>

QissFigure *qiss_estimate_add_figure(QissEstimate *estimate, const char *key, const char *name,
                                     QissCell cell, QissReal value)
{
    g_array_append_vals(estimate->figures,
                        &(QissFigure){g_strdup(key), g_strdup(name), cell, value,
                                      qiss_real_log2(value), NULL, FALSE},
                        1);
    return &g_array_index(estimate->figures, QissFigure, estimate->figures->len - 1);
}

QissFigure *qiss_estimate_add_count(QissEstimate *estimate, const char *key, const char *name,
                                    const mpz_t count)
{
    return qiss_estimate_add_figure(estimate, key, name, qiss_cell_big(count),
                                    qiss_real_of_big(count));
}

QissFigure *qiss_estimate_add_qubits(QissEstimate *estimate, const char *name, gint64 qubits)
{
    QissFigure *figure = qiss_estimate_add_figure(estimate, "qubits", name, qiss_cell_count(qubits),
                                                  qiss_real(qubits));
    qiss_figure_make_headline(figure, "Logical qubits");
    return figure;
}

void qiss_figure_make_headline(QissFigure *figure, const char *panel)
{
    figure->panel = panel;
    figure->headline = TRUE;
}

const QissFigure *qiss_estimate_find_figure(const QissEstimate *estimate, const char *key)
{
    for (guint i = 0; i < estimate->figures->len; i++)
        if (g_str_equal(g_array_index(estimate->figures, QissFigure, i).key, key))
            return &g_array_index(estimate->figures, QissFigure, i);
    return NULL;
}

char *qiss_rotations_phrase(const mpz_t rotations)
{
    QissCell cell = qiss_cell_big(rotations);
    char *phrase =
        g_strdup_printf("%s Grover rotation%s", cell.shown, mpz_cmp_ui(rotations, 1) ? "s" : "");
    qiss_cell_clear(&cell);
    return phrase;
}
