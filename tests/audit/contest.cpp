// Maximum flow as a contest program would do it. -DDIMACS reads that format; -DT=int overflows.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>
#ifndef T
#define T long long
#endif
struct Arc { int tail, head; T room; };
int main() {
    int n, m, s, t, first = 0;
#ifdef DIMACS
    first = 1;
    if (scanf("p max %d %d n %d s n %d t", &n, &m, &s, &t) != 4) {
        fputs("expected a problem line\n", stderr);
        abort();
    }
    const char *line = " a %d %d %lld";
#else
    if (scanf("%d %d %d %d", &n, &m, &s, &t) != 4) return 1;
    const char *line = "%d %d %lld";
#endif
    std::vector<Arc> arcs;
    std::vector<std::vector<int>> out(n + 1);
    for (int u, v; m--;) {
        long long c;
        if (scanf(line, &u, &v, &c) != 3) return 1;
        out[u].push_back(arcs.size()), arcs.push_back({u, v, (T)c});
        out[v].push_back(arcs.size()), arcs.push_back({v, u, 0});
    }
    T total = 0;
    for (;;) {
        std::vector<int> via(n + 1, -1), queue{s};
        for (size_t i = 0; i < queue.size(); i++)
            for (int a : out[queue[i]])
                if (arcs[a].room > 0 && arcs[a].head != s && via[arcs[a].head] < 0)
                    via[arcs[a].head] = a, queue.push_back(arcs[a].head);
        if (via[t] < 0) break;
        T amount = arcs[via[t]].room;
        for (int v = t; v != s; v = arcs[via[v]].tail) amount = std::min(amount, arcs[via[v]].room);
        for (int v = t; v != s; v = arcs[via[v]].tail)
            arcs[via[v]].room -= amount, arcs[via[v] ^ 1].room += amount;
        total += amount;
    }
    printf(first ? "c done\ns %lld\n" : "%lld\n", (long long)total);
    for (size_t a = 0; a < arcs.size(); a += 2)
        printf(first ? "f %d %d %lld\n" : "%d %d %lld\n", arcs[a].tail, arcs[a].head, (long long)arcs[a + 1].room);
}
