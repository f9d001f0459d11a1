// The keys of problems that change in time, that are nonlinear, or whose domains are round or periodic.
#include <gmock/gmock.h>

#include <lumr/core/error.hpp>
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/io/recording.hpp>
#include <lumr/io/result_file.hpp>
#include <lumr/tiles/laws/dependence.hpp>
#include <lumr/tiles/varying.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;
using testing::ThrowsMessage;

/// `lines` start at line 4, and within [domain], so that they may add keys to it.
std::string plate_with(const std::string& lines) {
    return "[domain]\nx = [0, 4]\ny = [0, 2]\n" + lines;
}

ProblemFile plate(const std::string& lines, const std::vector<Override>& overrides = {}) {
    return parse_problem(plate_with(lines), "p.toml", overrides);
}

Time time_of(const std::string& keys, const std::vector<Override>& overrides = {}) {
    return plate("[time]\n" + keys, overrides).problem.time.value();
}

struct Refusal {
    std::string lines;
    std::string place;  ///< The line and the key.
    std::string cause;
};

void expect_refusals(const std::vector<Refusal>& refusals) {
    for (const Refusal& each : refusals) {
        EXPECT_THAT([&] { return plate(each.lines); },
                    ThrowsMessage<InputError>(AllOf(StartsWith("p.toml:" + each.place), HasSubstr(each.cause))))
            << each.lines;
    }
}

TEST(TimeSection, NeedsOnlyAnEnd) {
    EXPECT_FALSE(plate("").problem.time);
    const Time time = time_of("end = 32");
    EXPECT_EQ((std::array{time.start, time.end, time.tolerance}), (std::array{0.0, 32.0, Time{}.tolerance}));
    EXPECT_FALSE(time.initial || time.step);
    EXPECT_THAT(time.outputs, IsEmpty());
}

TEST(TimeSection, GivesEveryKeyItsMeaning) {
    const Time time = time_of(R"(start = -1
end = "2 * 4"
initial = "x + 10 * t"
tolerance = 1e-3
outputs = [-1, 0.5, 8]
max_steps = 70
[output]
probes = [[1, 2]])");
    EXPECT_EQ((std::array{time.start, time.end, time.tolerance}), (std::array{-1.0, 8.0, 1e-3}));
    EXPECT_EQ(time.initial.value()(3, 0), -7);
    EXPECT_THAT(time.outputs, ElementsAre(-1, 0.5, 8));
    EXPECT_EQ(time.max_steps, 70);
    EXPECT_THAT(time.probes, ElementsAre(Position{1, 2, 0}));
    EXPECT_EQ(time_of("end = 1\nstep = 0.25").step, 0.25);
}

TEST(TimeSection, CountsEvenIntervalsThatLandOnTheEnd) {
    EXPECT_THAT(time_of("start = 2\nend = 8\noutputs = 3").outputs, ElementsAre(4, 6, 8));
    EXPECT_EQ(time_of("start = 0.1\nend = 0.9\noutputs = 7").outputs.back(), 0.9);
}

TEST(TimeSection, CanComeFromOverrides) {
    const Time time =
        plate("", {{"time.end", "4"}, {"time.outputs", "2"}, {"time.initial", "2 * x"}}).problem.time.value();
    EXPECT_THAT(time.outputs, ElementsAre(2, 4));
    EXPECT_EQ(time.initial.value()(3, 0), 6);
}

TEST(TimeSection, LetsAnOverrideChooseBetweenStepAndTolerance) {
    EXPECT_EQ(time_of("end = 1\ntolerance = 0.01", {{"time.step", "0.5"}}).step, 0.5);
    const Time adaptive = time_of("end = 1\nstep = 0.5", {{"time.tolerance", "0.01"}});
    EXPECT_FALSE(adaptive.step);
    EXPECT_EQ(adaptive.tolerance, 0.01);
    EXPECT_THROW(time_of("end = 1", {{"time.step", "0.5"}, {"time.tolerance", "0.01"}}), InputError);
}

TEST(TimeSection, RefusesWhatIsNoStretchOfTime) {
    expect_refusals({{"[time]", "4: time", "'end' is missing"},
                     {"[time]\nend = 0", "5: time.end", "not after the start"},
                     {"[time]\nend = inf", "5: time.end", "finite"},
                     {"[time]\nend = 1e308\nstart = -1e308", "5: time.end", "too far"},
                     {"[time]\nend = 1\nsteps = 4", "6: time.steps", "unknown key"},
                     {"[time]\nend = 1\nstep = 0", "6: time.step", "positive"},
                     {"[time]\nend = 1\ntolerance = 1", "6: time.tolerance", "between 0 and 1"},
                     {"[time]\nend = 1\nstep = 0.1\ntolerance = 0.1", "6: time.step", "a tolerance too (p.toml:7)"},
                     {"[time]\nend = 1\nmax_steps = 0", "6: time.max_steps", "from 1 up"},
                     {"[time]\nend = 1\noutputs = 0.5", "6: time.outputs", "a list of times"},
                     {"[time]\nend = 1\noutputs = 0", "6: time.outputs", "from 1 to"},
                     {"[time]\nend = 1\noutputs = 1e9", "6: time.outputs", "from 1 to"},
                     {"[time]\nend = 1\noutputs = [0.5, 0.5]", "6: time.outputs.2", "must increase"},
                     {"[time]\nend = 1\noutputs = [2]", "6: time.outputs.1", "after the end"},
                     {"[time]\nend = 1\noutputs = [-1]", "6: time.outputs.1", "before the start"},
                     {"[time]\nend = 1\ninitial = { t = 1 }", "6: time.initial", "'file' is missing"},
                     {"[time]\nend = 1\ninitial = { file = 'a.h5', at = 1 }", "6: time.initial.at", "unknown key"},
                     {"[time]\nend = 1\n[solver]\ninitial = 1", "7: solver.initial", "give time.initial"}});
}

TEST(TimeSection, TakesAnEndAndAnOutputThatOnlyRoundingTellsApartAsOne) {
    EXPECT_THAT(time_of("end = 0.3\noutputs = [0.1, '3 * 0.1']").outputs, ElementsAre(0.1, 0.3));
    EXPECT_THAT(time_of("end = '3 * 0.1'\noutputs = [0.3]").outputs, ElementsAre(3 * 0.1));
}

TEST(TimeAndU, AreRefusedWhereTheyCannotStand) {
    const std::string in_time = "\n[time]\nend = 1";
    expect_refusals({{"z = [0, 't']" + in_time, "4: domain.z.2", "the time t cannot stand here"},
                     {"cells = 'u'", "4: domain.cells", "the solution u cannot stand here"},
                     {"[[hole]]\nwhere = 'x < t'" + in_time, "5: hole.1.where", "the time t cannot"},
                     {"[[refine]]\nwhere = 'u > 1'\nlevel = 1", "5: refine.1.where", "the solution u cannot"},
                     {"[[region]]\nwhere = 'x < t'\nk = 2" + in_time, "5: region.1.where", "t cannot stand"},
                     {"[[region]]\nwhere = 1\nvalue = 'u'", "6: region.1.value", "u cannot stand"},
                     {"[[boundary]]\nwhere = 'u > 0'\nflux = 1", "5: boundary.1.where", "u cannot stand"},
                     {"[[boundary]]\nvalue = 'u'", "5: boundary.1.value", "u cannot stand"},
                     {"[[source]]\nat = ['t', 1]\nrate = 1" + in_time, "5: source.1.at.1", "the time t cannot"},
                     {"[equation]\nb = ['u', 0]", "5: equation.b.1", "u cannot stand"},
                     {"[equation]\nf = 'sin(t)'", "5: equation.f", "add [time]"},
                     {"[time]\nend = 't'", "5: time.end", "the time t cannot"},
                     {"[time]\nend = 1\ninitial = '2 * u'", "6: time.initial", "u cannot stand"},
                     {"[solver]\ninitial = 'u'", "5: solver.initial", "u cannot stand"},
                     {"[solver]\ninitial = 't'", "5: solver.initial", "t cannot stand"}});
}

TEST(TimeAndU, LeaveAnOldFileThatDefinesThemItsMeaning) {
    const ProblemFile file = plate("z = [0, 't']\n[definitions]\nt = 0.5\nu = '2 * x'\n[equation]\nb = ['u', 't', 0]");
    EXPECT_EQ(file.tessellation.lines(2).back(), 0.5);
    EXPECT_EQ(file.problem.equation.b.x(3, 0, 0), 6);
    EXPECT_EQ(file.problem.equation.b.y.constant(), 0.5);
    EXPECT_FALSE(is_nonlinear(file.problem));
}

TEST(EquationSection, HasACapacityAndAKindOfAdvection) {
    const Problem problem = plate(R"([equation]
k = 0
capacity = "2 + u"
advection = "Conservative"
[[region]]
where = "x > 1"
capacity = 0
[time]
end = 1)")
                                .problem;
    EXPECT_EQ(problem.equation.k.x.constant(), 0);
    EXPECT_EQ(at_u(problem.equation.capacity, 3).constant(), 5);
    EXPECT_EQ(problem.equation.advection, Advection::conservative);
    EXPECT_EQ(problem.regions.at(0).capacity.value().constant(), 0);
    expect_refusals({{"[equation]\nk = 0", "5: equation.k", "a positive k"},
                     {"[equation]\nk = [1, -1]\n[time]\nend = 1", "5: equation.k.2", "positive or 0"},
                     {"[equation]\ncapacity = -1", "5: equation.capacity", "positive or 0"},
                     {"[[region]]\nwhere = 1\ncapacity = -1", "6: region.1.capacity", "positive or 0"},
                     {"[equation]\nadvection = 'upwind'", "5: equation.advection", "unknown"}});
}

TEST(RadiationKey, StandsAloneOrBesideAFluxOrATransfer) {
    using enum BoundaryCondition::Kind;
    const std::string entry = "[[boundary]]\nradiation = { emissivity = 0.9, ambient = 293 }\n";
    const auto boundary =
        plate(entry + entry + "flux = 5\n" + entry + "transfer = { h = 2, ambient = 3 }").problem.boundary;
    std::vector<std::pair<BoundaryCondition::Kind, double>> found;
    for (const BoundaryCondition& each : boundary) {
        found.emplace_back(each.kind, each.c.constant().value());
        EXPECT_EQ(each.radiation.value().emissivity.constant(), 0.9);
        EXPECT_EQ(each.radiation.value().ambient.constant(), 293);
    }
    EXPECT_THAT(found, ElementsAre(std::pair(flux, 0.0), std::pair(flux, 5.0), std::pair(transfer, 3.0)));
    expect_refusals(
        {{entry + "value = 1", "5: boundary.1.radiation", "has 'value' too (p.toml:6)"},
         {entry + "derivative = 1", "5: boundary.1.radiation", "beside flux or transfer"},
         {"[[boundary]]\nradiation = 0.9", "5: boundary.1.radiation", "emissivity, ambient"},
         {"[[boundary]]\nradiation = { emissivity = 1 }", "5: boundary.1.radiation", "'ambient' is missing"},
         {"[[boundary]]\nradiation = { emissivity = 90, ambient = 293 }", "5: boundary.1.radiation.emissivity",
          "between 0 and 1"}});
}

TEST(DomainSection, StaysRoundAndPeriodicThroughEveryChangeOfTiles) {
    const Tessellation tiles = plate(R"(geometry = "axisymmetric"
periodic = ["y"]
map = "02"
max_level = 1
[[hole]]
where = "x > 3"
[[refine]]
where = "y > 1.5"
level = 1)",
                                     {{"domain.tiles", "4"}, {"domain.cells", "4"}})
                                   .tessellation;
    EXPECT_EQ(tiles.map(), "111.\n001.\n001.\n001.\n");
    EXPECT_EQ(tiles.geometry(), Geometry::axisymmetric);
    EXPECT_TRUE(tiles.is_periodic(1) && !tiles.is_periodic(0));
}

TEST(DomainSection, TakesOnePeriodicAxisWithoutBracketsAndNoneWithin) {
    EXPECT_TRUE(plate("", {{"domain.periodic", "X"}}).tessellation.is_periodic(0));
    EXPECT_FALSE(plate("periodic = ['x', 'y']", {{"domain.periodic", "[]"}}).tessellation.is_periodic());
}

TEST(DomainSection, RefusesAShapeThatItsAxesCannotHave) {
    EXPECT_EQ(parse_problem("[domain]\nx = [0, 1]\ngeometry = 'spherical'", "p").tessellation.geometry(),
              Geometry::spherical);
    expect_refusals({{"geometry = 'spherical'", "4: domain.geometry", "the radius x alone"},
                     {"geometry = 'axisymmetric'\nz = [0, 1]", "4: domain.geometry", "leave z out"},
                     {"geometry = 'round'", "4: domain.geometry", "unknown"},
                     {"geometry = 'axisymmetric'\nperiodic = ['x']", "5: domain.periodic.1", "cannot be periodic"},
                     {"periodic = ['x', 'z']", "4: domain.periodic.2", "has no z"},
                     {"periodic = true", "4: domain.periodic", "an axis such as"},
                     {"periodic = ['xy']", "4: domain.periodic.1", "an axis such as"}});
}

TEST(FirstGuess, IsAFormulaUnderSolverButNotForAMatrix) {
    EXPECT_FALSE(plate("").options.initial);
    EXPECT_EQ(plate("[solver]\ninitial = 'x * y'").options.initial.value()(3, 2), 6);
    EXPECT_THROW(parse_options({{"solver.initial", "1"}}), InputError);
}

/// A folder with run.h5, which holds t + x y at t = 4 and 8, and steady.h5, which holds x y.
class StoredStart : public testing::Test {
protected:
    StoredStart() {
        const Tessellation tiles = Tessellation::uniform({0, 4}, {0, 2}, 3, 5);
        const auto state = [&](double t) { return GridFunction(tiles, [t](double x, double y) { return t + x * y; }); };
        Report report;
        report.reason = StopReason::tolerance;
        save(folder_ / "steady.h5", {state(0), report});
        report.reason = StopReason::max_iterations;
        save(folder_ / "failed.h5", {state(0), report});

        report.reason = StopReason::interrupted;
        report.evolution = {.t = 8, .times = {{.t = 4}, {.t = 8}}};
        Recording recording(folder_ / "run.h5", tiles);
        for (const double t : {4, 8}) recording.add(t, state(t));
        recording.finish({state(8), report});
    }

    [[nodiscard]] ProblemFile read(const std::string& text, FieldReading reading = FieldReading::at_once) const {
        return parse_problem(text, folder_ / "p.toml", {}, reading);
    }
    [[nodiscard]] Time time(const std::string& keys) const {
        return read(plate_with("[time]\nend = 20\n" + keys)).problem.time.value();
    }

    test::ScratchFolder folder_;
};

TEST_F(StoredStart, IsTheLastTimeOfAResultOnOtherTiles) {
    const Time resumed = time("initial = 'run.h5'\noutputs = [4, 8, 12]");
    EXPECT_EQ(resumed.start, 8);
    EXPECT_NEAR(resumed.initial.value()(1.1, 0.7), 8.77, 1e-13);
    EXPECT_THAT(resumed.outputs, ElementsAre(12));
    EXPECT_THAT(time("initial = 'run.h5'\noutputs = 2").outputs, ElementsAre(14, 20));
}

TEST_F(StoredStart, MayBeAnEarlierTime) {
    const Time resumed = time("initial = { file = 'run.h5', t = 4 }");
    EXPECT_EQ(resumed.start, 4);
    EXPECT_NEAR(resumed.initial.value()(4, 2), 12, 1e-13);
}

TEST_F(StoredStart, KeepsAGivenStartAndGetsNoneFromASteadyResult) {
    EXPECT_EQ(time("initial = 'run.h5'\nstart = 1").start, 1);
    EXPECT_EQ(time("initial = 'steady.h5'").start, 0);
}

TEST_F(StoredStart, MayBeAFirstGuessAndCountsAsAnInputOfTheRun) {
    const ProblemFile file = read(plate_with("[solver]\ninitial = 'steady.h5'"));
    EXPECT_NEAR(file.options.initial.value()(3, 1), 3, 1e-13);
    EXPECT_THAT(file.field_files, ElementsAre(folder_ / "steady.h5"));
}

TEST_F(StoredStart, FromASteadySolveThatFailedGetsAWarning) {
    EXPECT_THAT(read(plate_with("[time]\nend = 20\ninitial = 'failed.h5'")).warnings,
                ElementsAre(AllOf(HasSubstr("6: time.initial"), HasSubstr("did not converge"))));
    EXPECT_THAT(read(plate_with("[time]\nend = 20\ninitial = 'run.h5'")).warnings, IsEmpty());
}

TEST_F(StoredStart, NeedNotExistUntilItIsUsed) {
    const std::string text = plate_with("[time]\nend = 20\ninitial = 'gone.h5'");
    EXPECT_THAT([&] { return read(text); }, ThrowsMessage<ResourceError>(HasSubstr("p.toml:6: time.initial")));
    const Coefficient initial = read(text, FieldReading::when_used).problem.time.value().initial.value();
    EXPECT_THROW(std::ignore = initial(1, 1), ResourceError);
}

TEST_F(StoredStart, IsKnownByTheEndOfItsNameInAnyCase) {
    for (const std::string name : {"a.H5", "a.hdf", "a.hdf5", "a.vtkhdf"}) {
        std::filesystem::copy_file(folder_ / "run.h5", folder_ / name);
        EXPECT_EQ(time("initial = '" + name + "'").start, 8) << name;
    }
}

TEST_F(StoredStart, IsRefusedWhereItDoesNotFit) {
    const auto refused = [](const char* key, const char* cause) {
        return ThrowsMessage<InputError>(AllOf(HasSubstr(key), HasSubstr(cause)));
    };
    folder_.write("text.h5", "no result");
    EXPECT_THAT([&] { return time("initial = 'text.h5'"); }, refused("time.initial", "not a usable result"));
    EXPECT_THAT([&] { return time("initial = { file = 'run.h5', t = 5 }"); }, refused("time.initial", "4, 8"));
    EXPECT_THAT([&] { return time("initial = { file = 'steady.h5', t = 0 }"); }, refused("time.initial", "steady.h5"));
    EXPECT_THAT([&] { return time("initial = 'run.h5'").initial.value()(5, 1); },
                refused("time.initial", "(5, 1) is outside the domain of"));
    EXPECT_THAT([&] { return read("[domain]\nx = [0, 1]\n[time]\nend = 9\ninitial = 'run.h5'"); },
                refused("time.initial", "this problem is in one dimension"));
    EXPECT_THAT([&] { return read(plate_with("[time]\nend = 8\ninitial = 'run.h5'")); },
                refused("time.end", "the time of the stored result"));
}

}  // namespace
}  // namespace lumr
