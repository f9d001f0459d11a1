#include <lumr/core/communicator.hpp>

#include <limits>

#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/parallel/transport.hpp>

namespace lumr {
namespace {

class SingleProcess final : public Transport {
public:
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] int size() const override { return 1; }
    [[nodiscard]] int cores() const override { return std::numeric_limits<int>::max(); }
    [[nodiscard]] std::unique_lock<std::recursive_mutex> claim() const override { return {}; }
    [[nodiscard]] std::unique_ptr<Operator> factor_together(
        int size, const std::vector<SparseMatrix::Entry>& entries) const override {
        return std::make_unique<SparseLu>(SparseMatrix(size, size, entries));
    }
    void sum(std::span<std::int64_t> /*values*/) const override {}
    [[nodiscard]] std::vector<std::byte> gather_all(std::span<const std::byte> mine) const override {
        return {mine.begin(), mine.end()};
    }
    [[nodiscard]] std::vector<std::vector<std::int64_t>> swap_lists(
        const std::vector<std::vector<std::int64_t>>& lists) const override {
        return lists;
    }
    void exchange(std::span<const Message> /*sends*/, std::span<const Message> /*receives*/,
                  const std::function<void()>& meanwhile) const override {
        meanwhile();
    }
};

}  // namespace

Communicator::Communicator() : transport_(std::make_shared<SingleProcess>()) {}

Communicator::Communicator(std::shared_ptr<const Transport> transport) : transport_(std::move(transport)) {}

int Communicator::rank() const {
    return transport_->rank();
}

int Communicator::size() const {
    return transport_->size();
}

}  // namespace lumr
