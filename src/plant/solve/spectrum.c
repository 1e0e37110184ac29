#include "plant/solve/spectrum.h"

void qiss_spectrum_free(QissSpectrum *spectrum)
{
    if (!spectrum)
        return;
    g_array_unref(spectrum->bins);
    g_free(spectrum);
}

static int by_cost(gconstpointer left, gconstpointer right)
{
    const QissHistogramBin *a = left;
    const QissHistogramBin *b = right;
    return (a->cost > b->cost) - (a->cost < b->cost);
}

QissSpectrum *qiss_spectrum_from_histogram(GArray *histogram, gint64 complete_up_to)
{
    g_array_sort(histogram, by_cost);
    GArray *bins = g_array_new(FALSE, FALSE, sizeof(QissSpectrumBin));
    QissSpectrumBin *last = NULL;
    for (guint i = 0; i < histogram->len; i++) {
        const QissHistogramBin *entry = &g_array_index(histogram, QissHistogramBin, i);
        if (!last || last->cost != entry->cost) {
            g_array_append_vals(bins, &(QissSpectrumBin){.cost = entry->cost}, 1);
            last = &g_array_index(bins, QissSpectrumBin, bins->len - 1);
        }
        last->schedules = qiss_real_plus(last->schedules, entry->schedules);
    }
    QissSpectrum *spectrum = g_new(QissSpectrum, 1);
    *spectrum = (QissSpectrum){.bins = bins, .complete_up_to = complete_up_to};
    return spectrum;
}

gboolean qiss_spectrum_trim(QissSpectrum *spectrum)
{
    const QissSpectrumBin *bins = (const QissSpectrumBin *)spectrum->bins->data;
    QissReal so_far = {0};
    for (guint i = 0; i < spectrum->bins->len; i++) {
        so_far = qiss_real_plus(so_far, bins[i].schedules);
        if (qiss_real_ratio(so_far, bins[0].schedules) >= QISS_SPECTRUM_CUTOFF_RATIO) {
            spectrum->complete_up_to = bins[i].cost;
            g_array_set_size(spectrum->bins, i + 1);
            return TRUE;
        }
    }
    return spectrum->complete_up_to == G_MAXINT64;
}
