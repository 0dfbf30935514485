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

static Vector furtherField(const std::string& name, const Vector& x) {
    if (name == "Satellite") {
        const double j2 = 1.0 / 1024;
        const E zz = hy::fix(square(x[2])), s = hy::fix(hy::sum({square(x[0]), square(x[1]), zz})), fifth = hy::fix(hy::pow(s, -2.5));
        const E k = times(fifth, s + 3 * j2 - scaled(15 * j2, zz / s));
        return {x[3], x[4], x[5], -times(k, x[0]), -times(k, x[1]), -times(k + scaled(6 * j2, fifth), x[2])};
    }
    if (name == "Toda") {
        const E a = hy::exp(x[0] - x[1]), b = hy::exp(x[1] - x[2]), c = hy::exp(x[2] - x[0]);
        return {x[3], x[4], x[5], c - a, a - b, b - c};
    }
    if (name == "CoupledMorse") {
        const E a = hy::exp(-x[0]), b = hy::exp(-x[1]);
        return {2.0 * x[2] - x[3], 2.0 * x[3] - x[2], scaled(2, square(a) - a), scaled(2, square(b) - b)};
    }
    if (name == "Gyration") {
        const E a = hy::fix(0.5 + scaled(0.125, square(x[0]) + square(x[1]))), u = hy::fix(x[2] + times(x[1], a)), v = hy::fix(x[3] - times(x[0], a));
        const E w = scaled(0.25, times(u, x[1]) - times(v, x[0]));
        return {u, v, times(v, a) - times(x[0], w), -times(u, a) - times(x[1], w)};
    }
    if (name == "Spins") {
        const E bw = times(x[1], x[5]), cv = times(x[2], x[4]), cu = times(x[2], x[3]), aw = times(x[0], x[5]), turn = times(x[0], x[4]) - times(x[1], x[3]);
        return {0.5 * bw - cv, cu - 0.5 * aw, turn, 0.5 * cv - bw, aw - 0.5 * cu, -turn};
    }
    if (name == "LotkaVolterra") {
        const E xy = times(x[0], x[1]), xz = times(x[0], x[2]), yz = times(x[1], x[2]);
        return {xz - xy, xy - yz - x[1], yz - xz + x[2]};
    }
    if (name == "Affinities") {
        const E s = scaled(0.25, x[1] + x[2]), d = hy::fix(x[1] - x[2]), rate = hy::fix(scaled(0.5, times(x[3], x[4])) - x[0] - scaled(0.25, times(x[0], d)));
        return {8.0 * s + scaled(2, times(s, d)) + scaled(0.5, square(x[3]) - square(x[4])), rate, rate,
                x[4] - times(x[4], s) - scaled(0.25, times(x[3], x[0])), scaled(0.25, times(x[4], x[0])) - x[3] - times(x[3], s)};
    }
    if (name == "PowTanh") {
        const E k = scaled(1.4, hy::pow(1.0 + square(x[0]) + square(x[1]), -0.3)), c = scaled(0.3, 1.0 - square(hy::tanh(times(x[0], x[1]))));
        return {x[2], x[3], -times(k, x[0]) - times(c, x[1]), -times(k, x[1]) - times(c, x[0])};
    }
    if (name == "Vortices") {
        const double circulation[] = {1, 2, 1.5};
        Vector f(6, E(0.0));
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < i; j++) {
                const E dx = hy::fix(x[2 * i] - x[2 * j]), dy = hy::fix(x[2 * i + 1] - x[2 * j + 1]), s = hy::fix(square(dx) + square(dy));
                const E u = hy::fix(dy / s), v = hy::fix(dx / s);
                f[2 * i] -= circulation[j] / 2 * u, f[2 * i + 1] += circulation[j] / 2 * v;
                f[2 * j] += circulation[i] / 2 * u, f[2 * j + 1] -= circulation[i] / 2 * v;
            }
        }
        return f;
    }
    if (name == "Kirchhoff") {
        return {scaled(0.5, times(x[4], x[5]) - times(x[1], x[2])), scaled(0.5, times(x[0], x[2]) - times(x[3], x[5])), E(0.0),
                scaled(0.5, times(x[4], x[2])) - times(x[5], x[1]), times(x[5], x[0]) - scaled(0.5, times(x[3], x[2])), times(x[3], x[1]) - times(x[4], x[0])};
    }
    if (name == "DrivenAtan") return {x[1], 0.1 * hy::sin(2.7 * hy::time) - hy::atan(x[0]) - x[0] / hy::fix(1.0 + square(x[0])) - 0.1 * hy::sinh(x[0])};
    throw std::invalid_argument("There is no field for " + name);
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
    if (name == "Arenstorf" || name == "Trojan") {
        const double moon = name == "Trojan" ? 0.001 : 0.012277471, earth = name == "Trojan" ? 0.999 : 0.987722529;
        const E a = scaled(earth, inverseCube({x[0] + moon, x[1]})), b = scaled(moon, inverseCube({x[0] - earth, x[1]}));
        return {x[2] + x[1], x[3] - x[0], x[3] - times(a, x[0] + moon) - times(b, x[0] - earth), -x[2] - times(a + b, x[1])};
    }
    if (name == "Pleiades") return gravity(x, {1, 2, 3, 4, 5, 6, 7}, 1, 2);
    if (name == "OuterSolarSystem") {
        return gravity(x, {1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546, 0.0000517759138449, 1 / 1.3e8}, 2.95912208286e-4, 3);
    }
    return furtherField(name, x);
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
