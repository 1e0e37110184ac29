#include "quantum/resources/hardware.h"
#include "base/error.h"
#include "base/user-number.h"

#include <string.h>

/* The range of error rates that a user may give. Nearer to the surface code's threshold of 0.01, or
 * with worse T gates, distances and factories grow past any use. */
#define MAX_ERROR_RATE 0.009
#define MAX_T_ERROR_RATE 0.05
#define MIN_ERROR_RATE 1e-30

/* The range of times that a user may give, in nanoseconds. */
#define MIN_TIME_NS 1e-3
#define MAX_TIME_NS 1e12

/* QDK's names for the models start with this. */
#define MODEL_PREFIX "qubit_"

static const QissHardware models[] = {
    /* name, gate_ns, measurement_ns, error_rate, t_error_rate, title */
    {"gate_ns_e3", 50, 100, 1e-3, 1e-3, "gate_ns_e3"},
    {"gate_ns_e4", 50, 100, 1e-4, 1e-4, "gate_ns_e4"},
    {"gate_us_e3", 1e5, 1e5, 1e-3, 1e-6, "gate_us_e3"},
    {"gate_us_e4", 1e5, 1e5, 1e-4, 1e-6, "gate_us_e4"},
};

/* Reads a number and its unit, as in "50ns" or "0.1 ms". */
static gboolean parse_time(const char *text, double *ns, GError **error)
{
    static const struct {
        const char *name;
        double ns;
    } units[] = {{"ns", 1}, {"us", 1e3}, {"µs", 1e3}, {"ms", 1e6}, {"s", 1e9}};
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (!g_str_equal(unit, units[i].name))
            continue;
        *ns = number * units[i].ns;
        if (*ns >= MIN_TIME_NS && *ns <= MAX_TIME_NS)
            return TRUE;
    }
    return QISS_REFUSE(error, text,
                       "is no time from 0.001ns to 1000s; give its unit: ns, us, ms or s");
}

static gboolean parse_rate(const char *text, double max_rate, double *rate, GError **error)
{
    *rate = qiss_user_number_real(text);
    if (*rate >= MIN_ERROR_RATE && *rate <= max_rate)
        return TRUE;
    g_autofree char *limit = qiss_format_double("%g", max_rate);
    return QISS_REFUSE(error, text, "is no error rate from 1e-30 to %s", limit);
}

/* Reads one "key=value". A figure is zero until it is given, which is how a repeated key
 * is found. */
static gboolean parse_setting(char *setting, QissHardware *hardware, GError **error)
{
    g_autofree char *quoted = qiss_quote(setting);
    g_auto(GStrv) parts = g_strsplit(setting, "=", 2);
    if (parts[0] && parts[1]) {
        const char *key = g_strstrip(parts[0]);
        const char *value = g_strstrip(parts[1]);
        if (g_str_equal(key, "gate") && hardware->gate_ns == 0)
            return parse_time(value, &hardware->gate_ns, error);
        if (g_str_equal(key, "measure") && hardware->measurement_ns == 0)
            return parse_time(value, &hardware->measurement_ns, error);
        if (g_str_equal(key, "error") && hardware->error_rate == 0)
            return parse_rate(value, MAX_ERROR_RATE, &hardware->error_rate, error);
        if (g_str_equal(key, "t_error") && hardware->t_error_rate == 0)
            return parse_rate(value, MAX_T_ERROR_RATE, &hardware->t_error_rate, error);
    }
    return QISS_FAIL(
        error, INPUT,
        "%s is unknown or repeated; use gate_ns_e3, gate_ns_e4, gate_us_e3, gate_us_e4 "
        "or your own, as in gate=50ns,measure=100ns,error=1e-3,t_error=1e-3",
        quoted);
}

gboolean qiss_hardware_parse(const char *text, QissHardware *hardware, GError **error)
{
    const char *name = g_str_has_prefix(text, MODEL_PREFIX) ? text + strlen(MODEL_PREFIX) : text;
    for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
        if (g_str_equal(name, models[i].name)) {
            *hardware = models[i];
            return TRUE;
        }
    }
    *hardware = (QissHardware){.name = "custom"};
    g_auto(GStrv) settings = g_strsplit(text, ",", -1);
    for (char **setting = settings; *setting; setting++)
        if (!parse_setting(*setting, hardware, error))
            return FALSE;
    if (hardware->t_error_rate == 0)
        hardware->t_error_rate = hardware->error_rate;
    if (hardware->gate_ns > 0 && hardware->measurement_ns > 0 && hardware->error_rate > 0)
        return TRUE;
    return QISS_REFUSE(error, text, "must give all of gate=, measure= and error=");
}
