// Times heyoka on the benchmark's systems. Each line of input is
//   system order members end x0...
// with the starts of all members, and each line of output is the seconds taken per member, then the first one's final state.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <heyoka/math.hpp>
#include <heyoka/taylor.hpp>
#include <iostream>
#include <map>

namespace hy = heyoka;
using E = hy::expression;
using Vector = std::vector<E>;

// heyoka's time goes by the number of products of two series. So each field has as few as can be found, constant factors
// stand outside them, and fix() keeps its simplifier from undoing that.
static E times(const E& a, const E& b) { return hy::fix(hy::fix(a) * hy::fix(b)); }
static E scaled(double k, const E& a) { return k == 1 ? a : hy::fix(k * hy::fix(a)); }
static E square(const E& a) { return hy::pow(hy::fix(a), 2.0); }
static E inverseCube(const Vector& d) {
    Vector squares;
    for (const E& component : d) squares.push_back(square(component));
    return hy::fix(hy::pow(hy::sum(squares), -1.5));
}

static Vector gravity(const Vector& x, const std::vector<double>& m, double g, std::size_t axes) {
    const std::size_t n = axes * m.size();
    std::vector<Vector> forces(n);
    for (std::size_t i = 0; i < m.size(); i++) {
        for (std::size_t j = 0; j < i; j++) {
            Vector d;
            for (std::size_t a = 0; a < axes; a++) d.push_back(x[axes * j + a] - x[axes * i + a]);
            const E k = scaled(g * m[i] * m[j], inverseCube(d));
            for (std::size_t a = 0; a < axes; a++) {
                forces[axes * i + a].push_back(times(k, d[a]));
                forces[axes * j + a].push_back(-times(k, d[a]));
            }
        }
    }
    Vector f;
    for (std::size_t i = 0; i < n; i++) f.push_back(scaled(1 / m[i / axes], x[n + i]));
    for (const Vector& terms : forces) f.push_back(hy::sum(terms));
    return f;
}

static Vector field(const std::string& name, const Vector& x) {
    if (name == "RigidBody") {
        const double a = 1 / 0.81, b = 1, c = 1 / 0.21;
        return {scaled(c - b, times(x[1], x[2])), scaled(a - c, times(x[2], x[0])), scaled(b - a, times(x[0], x[1]))};
    }
    if (name == "HeavyTop") {
        const double k = 0.1 * 9.8 * 0.2 / std::sqrt(0.3), e[] = {0.1 * k, 0.2 * k, 0.5 * k}, w[] = {1, 1 / 1.5, 0.5};
        Vector f(6);
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, l = (i + 2) % 3;
            f[i] = scaled(w[l], times(x[j], x[3 + l])) - scaled(w[j], times(x[l], x[3 + j]));
            f[3 + i] = scaled(w[l] - w[j], times(x[3 + j], x[3 + l])) + e[l] * x[j] - e[j] * x[l];
        }
        return f;
    }
    if (name == "ElroysBeanie") {
        const E w = scaled(0.2, x[4] - x[1]);
        return {x[1] - w, 2.0 * hy::sin(2.0 * x[0]), -times(x[3], w), times(x[2], w), E(0.0)};
    }
    if (name == "HenonHeiles") return {x[2], x[3], -x[0] - scaled(2, times(x[0], x[1])), square(x[1]) - x[1] - square(x[0])};
    if (name.rfind("Kepler", 0) == 0) {
        const E k = inverseCube({x[0], x[1]});
        return {x[2], x[3], -times(k, x[0]), -times(k, x[1])};
    }
    if (name == "DoublePendulum") {
        const E s = hy::sin(x[0] - x[1]), c = hy::cos(x[0] - x[1]), d = hy::fix(1.0 + square(s));
        const E va = hy::fix(hy::fix(x[2] - times(x[3], c)) / d), vb = x[3] - times(va, c), torque = times(times(va, vb), s);
        return {va, vb, -torque - 2.0 * hy::sin(x[0]), torque - hy::sin(x[1])};
    }
    if (name == "Arenstorf") {
        const double moon = 0.012277471, earth = 0.987722529;
        const E a = scaled(earth, inverseCube({x[0] + moon, x[1]})), b = scaled(moon, inverseCube({x[0] - earth, x[1]}));
        return {x[2] + x[1], x[3] - x[0], x[3] - times(a, x[0] + moon) - times(b, x[0] - earth), -x[2] - times(a + b, x[1])};
    }
    if (name == "Pleiades") return gravity(x, {1, 2, 3, 4, 5, 6, 7}, 1, 2);
    if (name == "OuterSolarSystem") {
        return gravity(x, {1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546, 0.0000517759138449, 1 / 1.3e8}, 2.95912208286e-4, 3);
    }
    throw std::invalid_argument("There is no field for " + name);
}

static std::vector<std::pair<E, E>> equations(const std::string& name, std::size_t n) {
    Vector x;
    for (std::size_t i = 0; i < n; i++) x.emplace_back("x" + std::to_string(i));
    const Vector f = hy::unfix(field(name, x));
    std::vector<std::pair<E, E>> system;
    for (std::size_t i = 0; i < n; i++) system.emplace_back(x[i], f[i]);
    return system;
}

// Compiling an integrator takes up to minutes, so each is kept.
template <class Integrator, class Make>
static void answer(std::map<std::string, Integrator>& known, const std::string& key, Make make, const std::vector<double>& start, std::size_t members, double end) {
    if (!known.count(key)) known.emplace(key, make());
    Integrator& integrator = known.at(key);
    std::copy(start.begin(), start.end(), integrator.get_state_data());
    integrator.set_time(0);
    const auto before = std::chrono::steady_clock::now();
    integrator.propagate_until(end);
    std::printf("%.17g", std::chrono::duration<double>(std::chrono::steady_clock::now() - before).count() / members);
    for (std::size_t i = 0; i < start.size(); i += members) std::printf(" %.17g", integrator.get_state()[i]);
    std::cout << std::endl;
}

int main() {
    std::map<std::string, hy::taylor_adaptive<double>> singles;
    std::map<std::string, hy::taylor_adaptive_batch<double>> batches;
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream words(line);
        std::string name;
        int order;
        unsigned members;
        double end;
        words >> name >> order >> members >> end;
        const std::vector<double> given{std::istream_iterator<double>(words), {}};
        const std::size_t n = given.size() / members;
        std::vector<double> start(given.size());
        for (std::size_t i = 0; i < given.size(); i++) start[i % n * members + i / n] = given[i];

        // The tolerance only chooses the order, as ceil(1 − ln(tolerance)/2). The order then chooses the steps.
        const double tolerance = std::exp(3.0 - 2 * order);
        const std::string key = name + " " + std::to_string(order);
        if (members == 1) {
            answer(singles, key, [&] { return hy::taylor_adaptive<double>(equations(name, n), start, hy::kw::tol = tolerance, hy::kw::fast_math = true); }, start, 1, end);
        } else {
            const auto make = [&] {
                return hy::taylor_adaptive_batch<double>(equations(name, n), start, members, hy::kw::tol = tolerance, hy::kw::fast_math = true, hy::kw::force_avx512 = true);
            };
            answer(batches, key, make, start, members, end);
        }
    }
}
