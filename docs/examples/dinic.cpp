// Maximum flow as a contest would ask for it: read "N M S T" and M arcs, and print the value.
#include <algorithm>
#include <iostream>
#include <limits>
#include <queue>
#include <vector>

#ifndef AMOUNT
#define AMOUNT long long  // with -DAMOUNT=int, the total overflows
#endif
using Amount = AMOUNT;

struct Arc {
    int head;
    Amount room;
};

int source, sink;
std::vector<Arc> arcs;  // arcs[i ^ 1] is the reverse of arcs[i]
std::vector<std::vector<int>> leaving;
std::vector<int> level;
std::vector<size_t> tried;

bool find_levels() {
    level.assign(leaving.size(), -1);
    level[source] = 0;
    for (std::queue<int> waiting({source}); !waiting.empty(); waiting.pop())
        for (int i : leaving[waiting.front()])
            if (arcs[i].room > 0 && level[arcs[i].head] < 0) {
                level[arcs[i].head] = level[waiting.front()] + 1;
                waiting.push(arcs[i].head);
            }
    return level[sink] >= 0;
}

Amount push(int node, Amount most) {
    if (node == sink) return most;
    for (; tried[node] < leaving[node].size(); tried[node]++) {
        int i = leaving[node][tried[node]];
        if (arcs[i].room == 0 || level[arcs[i].head] != level[node] + 1) continue;
        if (Amount sent = push(arcs[i].head, std::min(most, arcs[i].room))) {
            arcs[i].room -= sent;
            arcs[i ^ 1].room += sent;
            return sent;
        }
    }
    return 0;
}

int main() {
    int nodes, count;
    std::cin >> nodes >> count >> source >> sink;
    leaving.resize(nodes);
    while (count--) {
        int tail, head;
        Amount capacity;
        std::cin >> tail >> head >> capacity;
        leaving[tail].push_back(arcs.size());
        arcs.push_back({head, capacity});
        leaving[head].push_back(arcs.size());
        arcs.push_back({tail, 0});
    }
    Amount total = 0;
    while (find_levels()) {
        tried.assign(nodes, 0);
        while (Amount sent = push(source, std::numeric_limits<Amount>::max())) total += sent;
    }
    std::cout << total << "\n";
}
