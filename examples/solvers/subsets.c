/* An exact solver for up to 20 vertices, as a program. It follows every set that can be informed.
 *
 * cc -O2 -o subsets solvers/subsets.c && broadcast check --max-vertices 12 --command './subsets {}'
 */
#include <stdio.h>
#include <string.h>

enum { MOST = 20 };
static unsigned neighbours[MOST];
static char reached[1 << MOST], after[1 << MOST];
static int n;

/* Mark every outcome of a round in which `callers` have yet to call. */
static void play(unsigned callers, unsigned known) {
    if (!callers) {
        after[known] = 1;
        return;
    }
    unsigned callees = neighbours[__builtin_ctz(callers)] & ~known;
    callers &= callers - 1;
    if (!callees) play(callers, known);
    for (; callees; callees &= callees - 1) play(callers, known | (callees & -callees));
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    int m, u, v, source, rounds = 0;
    if (!file || fscanf(file, "%d 1 %d", &n, &m) != 2 || n > MOST) {
        fprintf(stderr, "error: expected an .in file of at most %d vertices\n", MOST);
        return 2;
    }
    while (m-- && fscanf(file, "%d %d", &u, &v) == 2) {
        neighbours[u - 1] |= 1u << (v - 1);
        neighbours[v - 1] |= 1u << (u - 1);
    }
    if (fscanf(file, "%d", &source) != 1) return 2;
    unsigned everyone = (1u << n) - 1;
    for (reached[1u << (source - 1)] = 1; !reached[everyone]; rounds++) {
        memset(after, 0, everyone + 1);
        for (unsigned known = 1; known < everyone; known++)
            if (reached[known]) play(known, known);
        memcpy(reached, after, everyone + 1);
    }
    printf("%d\n", rounds);
    return 0;
}
