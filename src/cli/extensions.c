#include "cli/extensions.h"

#include <string.h>

/* The value of --format that each extension stands for, or NULL where a tool has none. */
static const struct {
    const char *extension;
    /* For the tools that write tables. */
    const char *table;
    /* For qiss-export. */
    const char *export;
} formats[] = {
    {"tex", "latex", "quantikz"}, {"latex", "latex", "quantikz"},
    {"md", "markdown", NULL},     {"markdown", "markdown", NULL},
    {"csv", "csv", NULL},         {"json", "json", "qdk"},
    {"qasm", NULL, "qasm2"},      {"qasm2", NULL, "qasm2"},
    {"qasm3", NULL, "qasm3"},     {"dot", NULL, "dot"},
    {"gv", NULL, "dot"},          {"lp", NULL, "lp"},
    {"qdk", NULL, "qdk"},         {"svg", NULL, "svg"},
    {"tikz", NULL, "quantikz"},   {"diagram", NULL, "diagram"},
};

/* --plot writes these, and -o does not in the tools that have plots. */
static const char *const plot_extensions[] = {"svg", "pdf", "png", "gp", NULL};

/* Well-known formats that no tool writes: pictures, documents, tables, data, circuits, archives. */
static const char *const unsupported_extensions[] = {
    "bmp",  "eps",  "gif",  "jpeg",  "jpg",   "ps",   "tif", "tiff", "webp",    "adoc", "doc",
    "docx", "htm",  "html", "ipynb", "odt",   "pptx", "rst", "rtf",  "typ",     "ods",  "tsv",
    "xls",  "xlsx", "h5",   "hdf5",  "jsonl", "mat",  "npy", "npz",  "parquet", "pkl",  "sqlite",
    "toml", "xml",  "yaml", "yml",   "ll",    "mps",  "qir", "qpy",  "qs",      "quil", "stim",
    "py",   "7z",   "bz2",  "gz",    "tar",   "xz",   "zip", "zst",  NULL,
};

static gboolean refuse(QissTask task, const char *path, const char *extension, GError **error)
{
    gboolean is_export = task == QISS_TASK_EXPORT;
    const char *alternatives =
        is_export ? ".qasm, .qasm3, .dot, .lp, .svg, .tex, .diagram, or .json for qdk"
                  : ".txt, .md, .tex, .csv or .json";
    gboolean has_plots = !is_export && task != QISS_TASK_VERIFY;
    gboolean suggests_plot = has_plots && g_strv_contains(plot_extensions, extension);
    g_set_error(error, QISS_ERROR, QISS_ERROR_INPUT,
                "the ending of '%s' names a format that -o does not write; use %s%s", path,
                alternatives, suggests_plot ? ", or --plot for a picture" : "");
    return FALSE;
}

gboolean qiss_set_format_by_extension(QissJob *job, QissTask task, const char *path, GError **error)
{
    const char *dot = strrchr(path, '.');
    if (!dot)
        return TRUE;
    g_autofree char *extension = g_ascii_strdown(dot + 1, -1);
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (!g_str_equal(extension, formats[i].extension))
            continue;
        const char *format = task == QISS_TASK_EXPORT ? formats[i].export : formats[i].table;
        if (!format)
            return refuse(task, path, extension, error);
        return qiss_job_set(job, "format", format, error);
    }
    if (g_strv_contains(plot_extensions, extension) ||
        g_strv_contains(unsupported_extensions, extension))
        return refuse(task, path, extension, error);
    return TRUE;
}
