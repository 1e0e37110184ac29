#include "plant/encoding/build.h"
#include "plant/encoding/guided.h"
#include "plant/encoding/weighted.h"

QissEncoding *qiss_encoding_new(const QissProblem *problem, QissEncodingKind kind)
{
    if (kind == QISS_PLAIN)
        return NULL;
    QissEncoding *encoding = g_new0(QissEncoding, 1);
    encoding->kind = kind;
    encoding->model = problem->model;
    if (kind == QISS_WEIGHTED)
        qiss_encoding_add_weighted_tables(encoding, problem);
    else
        qiss_encoding_add_guided_tables(encoding, problem);
    return encoding;
}
