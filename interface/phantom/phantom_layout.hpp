// Where each grid point's unknown lives in the paper's scheme, and what a phantom point is made of.
#pragma once

#include <vector>

#include <lumr/interface/exchange_plan.hpp>
#include <lumr/tiles/domain/partition.hpp>
#include <lumr/tiles/phantom/tile_shape.hpp>

namespace lumr {

/// A node of a particular tile.
struct TileNode {
    TileId tile;
    Node node;
};

/// A rank's vector holds its tiles' rectangles of points, one after the other. Every rank can work out any address.
class PhantomLayout {
public:
    struct Term {
        TileNode source;
        double weight = 1;
    };

    PhantomLayout(const Tessellation& tessellation, const Partition& partition);

    /// The distinct grid points.
    [[nodiscard]] std::int64_t unknowns() const { return unknowns_; }
    /// Of an owned node.
    [[nodiscard]] Address address(const TileNode& owned) const;

    /// The owned nodes that give a node its value, which may lie up to one tile's width outside its own tile: by
    /// injection from an equal or finer tile, and by biquadratic interpolation from a coarser one.
    [[nodiscard]] std::vector<Term> terms(const TileNode& phantom) const;
    /// Appends the result that is this node's value.
    void add_to(ExchangePlan& plan, const TileNode& phantom) const;

private:
    void collect(TileId tile, double x, double y, double weight, std::vector<Term>& terms) const;

    const Tessellation& tessellation_;
    std::vector<Address> starts_;  ///< For each place.
    std::int64_t unknowns_ = 0;
};

}  // namespace lumr
