// Features that the grid cannot do justice to, for the report's warnings.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr::features {

struct Unresolved {
    std::vector<std::string> warnings;
    std::vector<Position> places;  ///< A point in each tile that has such a feature.
};

/// Several threads may note things at once; the outcome does not depend on their order.
class Findings {
public:
    explicit Findings(const Tessellation& tessellation) : tessellation_(tessellation) {}

    /// The warning will read "<source>: near <place>, <trouble>", and then give the cause if there is one.
    void note(std::string_view source, std::string_view trouble, const Position& place, std::string_view cause = {});
    /// Whether noting this would change nothing, so that it need not be looked for.
    [[nodiscard]] bool knows(std::string_view source, std::string_view trouble, const Position& place) const;

    /// Takes on all that another has noted. No thread may be noting anything in that one.
    void include(const Findings& other);

    /// One warning for each source and trouble, over all ranks. Every rank calls it.
    void add_to(Unresolved& unresolved, const Communicator& ranks) const;

private:
    /// The source and the trouble, each ended by a zero; and the tile.
    using Key = std::pair<std::string, std::size_t>;
    [[nodiscard]] Key key_of(std::string_view source, std::string_view trouble, const Position& place) const;

    const Tessellation& tessellation_;
    mutable std::mutex mutex_;
    std::map<Key, std::pair<Position, std::string>> firsts_;  ///< With their causes.
};

}  // namespace lumr::features
