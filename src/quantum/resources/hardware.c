#include "quantum/resources/hardware.h"
#include "base/error.h"
#include "base/user-number.h"

#include <math.h>
#include <string.h>

#define THRESHOLD 0.01
#define PREFACTOR 0.03

/* Nearer to the threshold, or with worse T gates, distances and factories grow without use. */
#define MAX_ERROR_RATE 0.009
#define MAX_T_ERROR_RATE 0.05
#define MIN_ERROR_RATE 1e-30

static const QissHardware models[] = {
    {"gate_ns_e3", 50, 100, 1e-3, 1e-3, "gate_ns_e3"},
    {"gate_ns_e4", 50, 100, 1e-4, 1e-4, "gate_ns_e4"},
    {"gate_us_e3", 1e5, 1e5, 1e-3, 1e-6, "gate_us_e3"},
    {"gate_us_e4", 1e5, 1e5, 1e-4, 1e-6, "gate_us_e4"},
};

double qiss_patch_error_log2(const QissHardware *hardware, gint64 distance)
{
    return log2(PREFACTOR) + (double)(distance + 1) / 2 * log2(hardware->error_rate / THRESHOLD);
}

gint64 qiss_patch_distance(const QissHardware *hardware, double error_log2)
{
    double powers = (error_log2 - log2(PREFACTOR)) / log2(hardware->error_rate / THRESHOLD);
    return MAX(1, 2 * (gint64)ceil(powers) - 1);
}

static gboolean parse_time(const char *text, double *ns, GError **error)
{
    static const struct {
        const char *name;
        double ns;
    } units[] = {{"ns", 1}, {"us", 1e3}, {"µs", 1e3}, {"ms", 1e6}, {"s", 1e9}};
    char *unit = NULL;
    double number = g_ascii_strtod(text, &unit);
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        *ns = number * units[i].ns;
        if (g_str_equal(unit + strspn(unit, " "), units[i].name) && *ns >= 1e-3 && *ns <= 1e12)
            return TRUE;
    }
    return QISS_REFUSE(error, text,
                       "is no time from 0.001ns to 1000s; give its unit: ns, us, ms or s");
}

static gboolean parse_rate(const char *text, double worst, double *rate, GError **error)
{
    *rate = qiss_user_number_real(text);
    if (*rate >= MIN_ERROR_RATE && *rate <= worst)
        return TRUE;
    g_autofree char *limit = qiss_format_double("%g", worst);
    return QISS_REFUSE(error, text, "is no error rate from 1e-30 to %s", limit);
}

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
    for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
        *hardware = models[i];
        if (g_str_equal(text + (g_str_has_prefix(text, "qubit_") ? 6 : 0), models[i].name))
            return TRUE;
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
