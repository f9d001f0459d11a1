#include <lumr/tiles/problem.hpp>

#include <algorithm>

namespace lumr {

using Kind = BoundaryCondition::Kind;

bool BoundaryCondition::applies_to(Side side) const {
    return std::ranges::count(sides, side) > 0 || (!is_narrowed && std::ranges::equal(sides, all_sides));
}

BoundaryCondition BoundaryCondition::on(std::vector<Side> these_sides) const {
    BoundaryCondition result = *this;
    result.sides = std::move(these_sides);
    result.is_narrowed = true;
    return result;
}

BoundaryCondition BoundaryCondition::where(Coefficient holds) const {
    BoundaryCondition result = *this;
    result.condition = std::move(holds);
    return result;
}

BoundaryCondition BoundaryCondition::named(std::string new_name) const {
    BoundaryCondition result = *this;
    result.name = std::move(new_name);
    return result;
}

BoundaryCondition BoundaryCondition::radiating(Coefficient emissivity, Coefficient ambient) const {
    BoundaryCondition result = *this;
    result.radiation = {std::move(emissivity), std::move(ambient)};
    return result;
}

BoundaryCondition value(Coefficient g) {
    return {.kind = Kind::value, .c = std::move(g)};
}

BoundaryCondition derivative(Coefficient g) {
    return {.kind = Kind::derivative, .c = std::move(g)};
}

BoundaryCondition flux(Coefficient q) {
    return {.kind = Kind::flux, .c = std::move(q)};
}

BoundaryCondition robin(Coefficient a, Coefficient b, Coefficient c) {
    return {.kind = Kind::robin, .a = std::move(a), .b = std::move(b), .c = std::move(c)};
}

BoundaryCondition transfer(Coefficient h, Coefficient ambient) {
    return {.kind = Kind::transfer, .b = std::move(h), .c = std::move(ambient)};
}

BoundaryCondition radiation(Coefficient emissivity, Coefficient ambient) {
    return flux(0.0).radiating(std::move(emissivity), std::move(ambient));
}

}  // namespace lumr
