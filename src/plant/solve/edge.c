#include "plant/solve/edge.h"
#include "base/memory.h"

QissEdge *qiss_edge_new_identity(void)
{
    QissEdge *edge = g_new0(QissEdge, 1);
    mpz_init_set_ui(edge->n_choices, 1);
    mpz_init_set_ui(edge->n_cheapest, 1);
    return edge;
}

void qiss_edge_free(QissEdge *edge)
{
    mpz_clears(edge->n_choices, edge->n_cheapest, NULL);
    g_free(edge);
}

gboolean qiss_edges_fit_memory(double count)
{
    /* Each has two big integers, and stands in a list and in an index. */
    double each = QISS_HEAP_BYTES(sizeof(QissEdge)) + 2 * QISS_HEAP_BYTES(sizeof(mp_limb_t)) +
                  QISS_ARRAY_BYTES(gpointer) + 2 * QISS_HASH_ENTRY_BYTES;
    return qiss_memory_check(count * each, "solving", NULL);
}

/* These are multiplicative hashes, whose constants only mix the bits. */
static guint effect_hash(gconstpointer data)
{
    const QissEdge *edge = data;
    return (guint)((((guint64)edge->to * 1000003 + edge->made) * 0x9E3779B97F4A7C15) >> 32);
}

static guint effect_and_cost_hash(gconstpointer data)
{
    return effect_hash(data) + (guint)((const QissEdge *)data)->cost * 2654435761U;
}

static gboolean same_effect(gconstpointer left, gconstpointer right)
{
    const QissEdge *a = left;
    const QissEdge *b = right;
    return a->to == b->to && a->made == b->made;
}

static gboolean same_effect_and_cost(gconstpointer a, gconstpointer b)
{
    return same_effect(a, b) && ((const QissEdge *)a)->cost == ((const QissEdge *)b)->cost;
}

GHashTable *qiss_edge_index_new(gboolean by_cost)
{
    return by_cost ? g_hash_table_new(effect_and_cost_hash, same_effect_and_cost)
                   : g_hash_table_new(effect_hash, same_effect);
}

void qiss_edge_merge(GPtrArray *list, GHashTable *index, const QissEdge *edge,
                     const QissEdge *counts, int times)
{
    QissEdge *known = g_hash_table_lookup(index, edge);
    if (!known) {
        known = g_memdup2(edge, sizeof *edge);
        mpz_inits(known->n_choices, known->n_cheapest, NULL);
        g_hash_table_add(index, known);
        g_ptr_array_add(list, known);
    }
    if (edge->cost < known->cost) {
        known->cost = edge->cost;
        known->choice = edge->choice;
        known->earlier = edge->earlier;
        mpz_set_ui(known->n_cheapest, 0);
    }
    mpz_addmul_ui(known->n_choices, counts->n_choices, times);
    if (edge->cost == known->cost)
        mpz_addmul_ui(known->n_cheapest, counts->n_cheapest, times);
}
