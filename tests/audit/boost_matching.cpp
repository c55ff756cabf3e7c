// Boost's maximum_weighted_matching, as `refimpl audit general-matching --protocol text` wants it.
// In: "N M", then a line "u v weight" per edge. Out: "pairs weight", then a line "u v" per pair.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/maximum_weighted_matching.hpp>
#include <iostream>
#include <vector>

using Weight = boost::property<boost::edge_weight_t, long long>;
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                                    boost::no_property, Weight>;

int main() {
    std::size_t nodes, edges;
    std::cin >> nodes >> edges;
    Graph graph(nodes);
    while (edges--) {
        std::size_t u, v;
        long long weight;
        std::cin >> u >> v >> weight;
        boost::add_edge(u, v, Weight(weight), graph);
    }
    std::vector<Graph::vertex_descriptor> mate(nodes);
    boost::maximum_weighted_matching(graph, mate.data());
    std::cout << boost::matching_size(graph, mate.data()) << ' '
              << boost::matching_weight_sum(graph, mate.data()) << '\n';
    for (std::size_t u = 0; u < nodes; ++u)
        if (mate[u] != Graph::null_vertex() && u < mate[u]) std::cout << u << ' ' << mate[u] << '\n';
}
