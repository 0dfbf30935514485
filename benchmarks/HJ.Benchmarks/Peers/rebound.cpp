// Times REBOUND. Each line of input is: method, setting, span, n, then the mass, position and velocity of each body.
// Method 0 is IAS15 with that epsilon, 1 is WHFast in that many steps, and 2 is the same with its corrector.
// The answer is the seconds, then the positions.
#define restrict __restrict__
extern "C" {
#include "rebound.h"
}
#include <chrono>
#include <cstdio>

int main() {
  // Its warnings are about the settings that the search goes through.
  freopen("/dev/null", "w", stderr);
  int method, n;
  double setting, span;
  while (scanf("%d %lf %lf %d", &method, &setting, &span, &n) == 4) {
    reb_simulation* simulation = reb_simulation_create();
    for (int i = 0; i < n; i++) {
      reb_particle body = {};
      scanf("%lf %lf %lf %lf %lf %lf %lf", &body.m, &body.x, &body.y, &body.z, &body.vx, &body.vy, &body.vz);
      reb_simulation_add(simulation, body);
    }

    auto start = std::chrono::steady_clock::now();
    if (method == 0) {
      ((reb_integrator_ias15_state*)reb_simulation_set_integrator(simulation, "ias15"))->epsilon = setting;
      simulation->dt = 0.05;
      reb_simulation_integrate(simulation, span);
    } else {
      auto* whfast = (reb_integrator_whfast_state*)reb_simulation_set_integrator(simulation, "whfast");
      whfast->safe_mode = 0;
      whfast->corrector = method == 2 ? 17 : 0;
      simulation->dt = span / setting;
      reb_simulation_steps(simulation, (long)setting);
      reb_simulation_synchronize(simulation);
    }

    printf("%.9g", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    for (int i = 0; i < n; i++) printf(" %.17g %.17g %.17g", simulation->particles[i].x, simulation->particles[i].y, simulation->particles[i].z);
    printf("\n");
    fflush(stdout);
    reb_simulation_free(simulation);
  }
}
