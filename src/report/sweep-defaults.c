#include "report/sweep-defaults.h"
#include "report/wrap.h"

/* The space between two columns of text. */
#define GAP 2

/* In the order in which columns get their room. */
typedef enum {
    PRIORITY_ALWAYS,
    PRIORITY_HEADLINE,
    PRIORITY_USUAL,
    PRIORITY_RATIO,
    PRIORITY_DETAIL,
    PRIORITY_ZERO,
    PRIORITY_NEVER,
} Priority;

/* The width of @column with the gap before it. Amounts of money get at least @decimals. */
static int column_width(const QissTable *table, guint column, int decimals)
{
    const QissFigureSpec *spec = table->columns->pdata[column];
    g_autofree char *label = qiss_label_with_provenance(spec->label, spec->provenance);
    int width = qiss_text_width(label);
    for (guint row = 0; row < table->rows->len; row++) {
        g_autofree char *text =
            qiss_value_padded_text(&qiss_table_figure(table, row, column)->value, decimals);
        int own = qiss_text_width(text);
        width = MAX(width, own);
    }
    return GAP + width;
}

int qiss_sweep_table_width(const QissTable *table)
{
    int decimals = qiss_table_money_decimals(table);
    int width = -GAP;
    for (guint column = 0; column < table->columns->len; column++)
        width += column_width(table, column, decimals);
    return width;
}

static gboolean is_all_zero(const QissTable *table, guint column)
{
    for (guint row = 0; row < table->rows->len; row++) {
        const QissValue *value = &qiss_table_figure(table, row, column)->value;
        if (value->kind != QISS_VALUE_MISSING && value->number.fraction != 0)
            return FALSE;
    }
    return TRUE;
}

static Priority priority_of(const QissTable *table, const QissSweepResult *result)
{
    QissSweepRole role = result->spec->sweep_role;
    if (role == QISS_SWEEP_ON_REQUEST || !qiss_table_column_has_value(table, result->column))
        return PRIORITY_NEVER;
    if (role == QISS_SWEEP_ALWAYS)
        return PRIORITY_ALWAYS;
    gboolean is_zero = is_all_zero(table, result->column);
    if (role == QISS_SWEEP_DETAIL)
        return is_zero ? PRIORITY_NEVER : PRIORITY_DETAIL;
    if (result->spec->is_headline)
        return PRIORITY_HEADLINE;
    return is_zero ? PRIORITY_ZERO : PRIORITY_USUAL;
}

/* Returns a new array with the Priority of each column. */
static Priority *rank_columns(const QissTable *table, const GArray *results)
{
    Priority *priorities = g_new(Priority, table->columns->len);
    for (guint column = 0; column < table->columns->len; column++)
        priorities[column] = column < table->key_columns ? PRIORITY_ALWAYS : PRIORITY_NEVER;
    for (guint i = 0; i < results->len; i++) {
        const QissSweepResult *result = &g_array_index(results, QissSweepResult, i);
        priorities[result->column] = priority_of(table, result);
        /* The ratios compare circuits and encodings, which the time of their classical rival does
         * not. */
        if (result->ratio_column > 0 && result->spec->is_headline &&
            !result->spec->crossover_with && priorities[result->column] <= PRIORITY_HEADLINE &&
            qiss_table_column_has_value(table, result->ratio_column))
            priorities[result->ratio_column] = PRIORITY_RATIO;
    }
    return priorities;
}

static int details_width(const QissTable *table, const Priority *priorities, int decimals)
{
    int width = 0;
    for (guint column = 0; column < table->columns->len; column++)
        if (priorities[column] == PRIORITY_DETAIL)
            width += column_width(table, column, decimals);
    return width;
}

gboolean qiss_sweep_show_defaults(QissTable *table, const GArray *results, int max_width)
{
    g_autofree Priority *priorities = rank_columns(table, results);
    g_autofree gboolean *is_shown = g_new0(gboolean, table->columns->len);
    int decimals = qiss_table_money_decimals(table);
    int width = -GAP;
    gboolean has_result = FALSE;
    gboolean lacks_usual = FALSE;
    for (Priority priority = 0; priority < PRIORITY_NEVER; priority++) {
        /* A ratio or a detail would be out of place where a main figure found no room. */
        if (priority >= PRIORITY_RATIO && lacks_usual)
            break;
        /* Some details could mislead without the rest, as T gates do without the rotations. */
        if (priority == PRIORITY_DETAIL && has_result &&
            width + details_width(table, priorities, decimals) > max_width)
            continue;
        for (guint column = 0; column < table->columns->len; column++) {
            if (priorities[column] != priority)
                continue;
            int wider = width + column_width(table, column, decimals);
            if (wider > max_width && priority != PRIORITY_ALWAYS && has_result) {
                lacks_usual |= priority < PRIORITY_RATIO;
                continue;
            }
            is_shown[column] = TRUE;
            has_result |= column >= table->key_columns;
            width = wider;
        }
    }
    g_clear_pointer(&table->shown_columns, g_array_unref);
    for (guint column = 0; column < table->columns->len; column++)
        if (is_shown[column])
            qiss_table_show_column(table, column);
    return !lacks_usual && width <= max_width;
}
