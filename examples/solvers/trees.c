/* An exact solver for trees, in a format of its own: "n m source" and the edges, numbered from 0,
 * on standard input. It prints the broadcast time, and then a remark.
 *
 * broadcast check --class trees --command ./trees --stdin --header '{n} {m} {source}' \
 *     --first-vertex 0 --first-line
 */
#include <stdio.h>
#include <stdlib.h>

static int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }

static int *zeros(int count) { return calloc(count + 1, sizeof(int)); }

int main(void) {
    int n, m, source;
    if (scanf("%d %d %d", &n, &m, &source) != 3) return 1;
    int *first = zeros(n), *next = zeros(2 * m), *head = zeros(2 * m); /* arcs count from 1 */
    for (int arc = 0, u, v; arc < 2 * m && scanf("%d %d", &u, &v) == 2;) {
        head[++arc] = v, next[arc] = first[u], first[u] = arc;
        head[++arc] = u, next[arc] = first[v], first[v] = arc;
    }

    int *order = zeros(n), *parent = zeros(n), reached = 1;
    order[0] = parent[source] = source;
    for (int i = 0; i < reached; i++)
        for (int u = order[i], arc = first[u]; arc; arc = next[arc])
            if (head[arc] != parent[u]) parent[order[reached++] = head[arc]] = u;

    /* Each vertex calls first the child whose subtree takes longest. */
    int *rounds = zeros(n), *needs = zeros(n);
    for (int i = n - 1; i >= 0; i--) {
        int u = order[i], children = 0;
        for (int arc = first[u]; arc; arc = next[arc])
            if (head[arc] != parent[u]) needs[children++] = rounds[head[arc]];
        qsort(needs, children, sizeof(int), descending);
        for (int turn = 1; turn <= children; turn++)
            if (turn + needs[turn - 1] > rounds[u]) rounds[u] = turn + needs[turn - 1];
    }
    printf("%d\nvisited %d vertices\n", rounds[source], reached);
    return 0;
}
