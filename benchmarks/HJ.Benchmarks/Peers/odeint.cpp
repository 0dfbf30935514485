// Times Boost.odeint on the benchmark's systems. Each line of input is
//   system stepper setting end x0...
// and each line of output is the seconds taken, then the final state.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <string>

namespace odeint = boost::numeric::odeint;
template <std::size_t N> using State = std::array<double, N>;

struct RigidBody {
    using X = State<3>;
    void operator()(const X& m, X& f, double) const {
        constexpr double a = 1 / 0.81, b = 1, c = 1 / 0.21;
        f = {(c - b) * m[1] * m[2], (a - c) * m[2] * m[0], (b - a) * m[0] * m[1]};
    }
};

struct HeavyTop {
    using X = State<6>;
    void operator()(const X& x, X& f, double) const {
        const double k = 0.1 * 9.8 * 0.2 / std::sqrt(0.3), e0 = 0.1 * k, e1 = 0.2 * k, e2 = 0.5 * k;
        constexpr double b = 1 / 1.5, c = 0.5;
        const double w0 = x[3], w1 = b * x[4], w2 = c * x[5];
        f = {x[1] * w2 - x[2] * w1, x[2] * w0 - x[0] * w2, x[0] * w1 - x[1] * w0,
             x[4] * w2 - x[5] * w1 + x[1] * e2 - x[2] * e1,
             x[5] * w0 - x[3] * w2 + x[2] * e0 - x[0] * e2,
             x[3] * w1 - x[4] * w0 + x[0] * e1 - x[1] * e0};
    }
};

struct ElroysBeanie {
    using X = State<5>;
    void operator()(const X& x, X& f, double) const {
        const double w = 0.2 * (x[4] - x[1]);
        f = {x[1] - w, 2 * std::sin(2 * x[0]), -x[3] * w, x[2] * w, 0};
    }
};

struct HenonHeiles {
    using X = State<4>;
    void operator()(const X& x, X& f, double) const {
        f = {x[2], x[3], -x[0] - 2 * x[0] * x[1], x[1] * x[1] - x[1] - x[0] * x[0]};
    }
};

struct Kepler {
    using X = State<4>;
    void operator()(const X& x, X& f, double) const {
        const double r2 = x[0] * x[0] + x[1] * x[1], k = -1 / (r2 * std::sqrt(r2));
        f = {x[2], x[3], k * x[0], k * x[1]};
    }
};

struct DoublePendulum {
    using X = State<4>;
    void operator()(const X& x, X& f, double) const {
        const double sa = std::sin(x[0]), ca = std::cos(x[0]), sb = std::sin(x[1]), cb = std::cos(x[1]);
        const double s = sa * cb - ca * sb, c = ca * cb + sa * sb, k = 1 / (1 + s * s);
        const double va = (x[2] - x[3] * c) * k, vb = (2 * x[3] - x[2] * c) * k, torque = va * vb * s;
        f = {va, vb, -torque - 2 * sa, torque - sb};
    }
};

struct OuterSolarSystem {
    using X = State<36>;
    void operator()(const X& x, X& f, double) const {
        constexpr double G = 2.95912208286e-4;
        constexpr double m[] = {1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546, 0.0000517759138449, 1 / 1.3e8};
        double force[18] = {};
#pragma GCC unroll 6
        for (int i = 0; i < 6; i++) {
#pragma GCC unroll 6
            for (int j = 0; j < i; j++) {
                const double d[] = {x[3 * i] - x[3 * j], x[3 * i + 1] - x[3 * j + 1], x[3 * i + 2] - x[3 * j + 2]};
                const double r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2], k = G * m[i] * m[j] / (r2 * std::sqrt(r2));
                for (int a = 0; a < 3; a++) {
                    force[3 * i + a] -= k * d[a];
                    force[3 * j + a] += k * d[a];
                }
            }
        }
#pragma GCC unroll 18
        for (int i = 0; i < 18; i++) {
            f[i] = x[18 + i] * (1 / m[i / 3]);
            f[18 + i] = force[i];
        }
    }
};

void reply(double seconds, const double* x, std::size_t length) {
    std::printf("%.9g", seconds);
    for (std::size_t i = 0; i < length; i++) std::printf(" %.17g", std::isfinite(x[i]) ? x[i] : 1e300);
    std::printf("\n");
    std::fflush(stdout);
}

template <class System> void run(const std::string& stepper, double setting, double end) {
    using X = typename System::X;
    X x;
    for (double& value : x) std::cin >> value;
    const auto start = std::chrono::steady_clock::now();
    try {
        if (stepper == "fixed") {
            odeint::runge_kutta_fehlberg78<X> method;
            const double h = end / setting;
            for (long i = 0; i < static_cast<long>(setting); i++) method.do_step(System(), x, i * h, h);
        } else if (stepper == "adaptive") {
            odeint::integrate_adaptive(odeint::make_controlled(setting, setting, odeint::runge_kutta_fehlberg78<X>()), System(), x, 0.0, end, end * 1e-6);
        } else {
            odeint::integrate_adaptive(odeint::bulirsch_stoer<X>(setting, setting), System(), x, 0.0, end, end * 1e-6);
        }
    } catch (const std::exception&) {
        x.fill(NAN);
    }
    reply(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), x.data(), x.size());
}

int main() {
    std::string system, stepper;
    double setting, end;
    while (std::cin >> system >> stepper >> setting >> end) {
        if (system == "RigidBody") run<RigidBody>(stepper, setting, end);
        else if (system == "HeavyTop") run<HeavyTop>(stepper, setting, end);
        else if (system == "ElroysBeanie") run<ElroysBeanie>(stepper, setting, end);
        else if (system == "HenonHeiles") run<HenonHeiles>(stepper, setting, end);
        else if (system == "Kepler") run<Kepler>(stepper, setting, end);
        else if (system == "DoublePendulum") run<DoublePendulum>(stepper, setting, end);
        else if (system == "OuterSolarSystem") run<OuterSolarSystem>(stepper, setting, end);
        else return 1;
    }
}
