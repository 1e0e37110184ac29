#include "report/sweep-axes.h"
#include "base/error.h"

static const QissSweepColumns *run_at(const GArray *runs, guint index)
{
    return &g_array_index(runs, QissSweepColumns, index);
}

const QissFigure *qiss_sweep_first_varied_key(const GArray *runs, guint varied)
{
    const GPtrArray *keys = run_at(runs, 0)->keys;
    const QissFigure *first = NULL;
    for (guint i = 0; i < keys->len; i++) {
        const QissFigure *key = keys->pdata[i];
        if (!(key->spec->axis & varied))
            continue;
        if (qiss_value_is_number(&key->value))
            return key;
        if (!first)
            first = key;
    }
    return first;
}

static const QissFigure *find_named(const GPtrArray *figures, const char *name)
{
    for (guint i = 0; i < figures->len; i++) {
        const QissFigure *figure = figures->pdata[i];
        if (g_strcmp0(qiss_spec_sweep_name(figure->spec), name) == 0)
            return figure;
    }
    return NULL;
}

/* Returns a new array with one figure for each result that is a positive number in some run. The
 * _log2 companions are left out, since an axis becomes logarithmic by itself. */
static GPtrArray *list_drawable_results(const GArray *runs)
{
    GPtrArray *drawable = g_ptr_array_new();
    for (guint run = 0; run < runs->len; run++) {
        const GPtrArray *results = run_at(runs, run)->results;
        for (guint i = 0; i < results->len; i++) {
            const QissFigure *result = results->pdata[i];
            const char *name = qiss_spec_sweep_name(result->spec);
            gboolean is_positive = qiss_value_is_number(&result->value) &&
                                   isfinite(qiss_real_log2(result->value.number));
            if (name && is_positive && !result->spec->is_log2 && !find_named(drawable, name))
                g_ptr_array_add(drawable, results->pdata[i]);
        }
    }
    return drawable;
}

/* Like find_named, with an error that names the @option and lists the @choices. */
static const QissFigure *require_named(const GPtrArray *choices, const char *option,
                                       const char *name, GError **error)
{
    const QissFigure *found = find_named(choices, name);
    if (found)
        return found;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < choices->len; i++) {
        const QissFigure *choice = choices->pdata[i];
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               qiss_spec_sweep_name(choice->spec));
    }
    return QISS_FAIL_NULL(error, INPUT,
                          "%s: this sweep has no figure '%s' with a number to draw; it has %s",
                          option, name, names->len > 0 ? names->str : "none");
}

const QissFigure *qiss_sweep_find_x(const GArray *runs, guint varied, const char *name,
                                    GError **error)
{
    g_autoptr(GPtrArray) choices = g_ptr_array_new();
    const GPtrArray *keys = run_at(runs, 0)->keys;
    for (guint i = 0; i < keys->len; i++)
        if (((const QissFigure *)keys->pdata[i])->spec->axis & varied)
            g_ptr_array_add(choices, keys->pdata[i]);
    g_ptr_array_extend_and_steal(choices, list_drawable_results(runs));
    return require_named(choices, "--plot-x", name, error);
}

/* Returns the plot_panel of the last headline figure among @results or, if there is none, of the
 * last figure that has one. */
static const char *choose_panel(const GPtrArray *results)
{
    const QissFigureSpec *best = NULL;
    for (guint i = 0; i < results->len; i++) {
        const QissFigureSpec *spec = ((const QissFigure *)results->pdata[i])->spec;
        if (!spec->plot_panel)
            continue;
        if (!best || spec->is_headline > best->is_headline ||
            (spec->is_headline == best->is_headline && spec->sweep_order >= best->sweep_order))
            best = spec;
    }
    return best ? best->plot_panel : NULL;
}

/* Adds the specs of the chosen panel to @specs. The headline figures come first, so that they get
 * the plainest lines. */
static void add_usual_results(GPtrArray *specs, const GPtrArray *results, gboolean only_headlines)
{
    const char *panel = choose_panel(results);
    int n_headlines = 0;
    for (guint i = 0; panel && i < results->len; i++) {
        const QissFigureSpec *spec = ((const QissFigure *)results->pdata[i])->spec;
        if (g_strcmp0(spec->plot_panel, panel) == 0)
            g_ptr_array_insert(specs, spec->is_headline ? n_headlines++ : -1, (gpointer)spec);
    }
    if (only_headlines && n_headlines > 0)
        g_ptr_array_set_size(specs, n_headlines);
}

GPtrArray *qiss_sweep_choose_y(const GArray *runs, const char *names, gboolean only_headlines,
                               GError **error)
{
    g_autoptr(GPtrArray) results = list_drawable_results(runs);
    g_autoptr(GPtrArray) specs = g_ptr_array_new();
    if (!names) {
        add_usual_results(specs, results, only_headlines);
        if (specs->len == 0)
            return QISS_FAIL_NULL(
                error, INPUT,
                "--plot does not go with this sweep or comparison, which has no number to draw");
        return g_steal_pointer(&specs);
    }

    g_auto(GStrv) list = g_strsplit(names, ",", -1);
    if (!list[0])
        return QISS_FAIL_NULL(error, INPUT, "--plot-y: the list of names is empty");
    for (char **name = list; *name; name++) {
        const QissFigure *result = require_named(results, "--plot-y", g_strstrip(*name), error);
        if (!result)
            return NULL;
        if (g_ptr_array_find(specs, result->spec, NULL))
            return QISS_FAIL_NULL(error, INPUT, "--plot-y: '%s' is named twice", *name);
        g_ptr_array_add(specs, (gpointer)result->spec);
    }
    return g_steal_pointer(&specs);
}
