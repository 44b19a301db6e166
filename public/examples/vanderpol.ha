/* The Van der Pol oscillator, with the initial set and the limit of the
   ARCH-COMP benchmark. Every run is drawn to one cycle.

   Try it: under Reach, choose Plane and play the time. Then choose
   Patches, and see the initial set split until the proof succeeds. */
AUTOMATON vanderpol {
  PARAMETER {
    REAL mu = 1;  /* strength of the damping */
  }
  STATE {
    REAL x, y;
  }
  LOCATION running {
    FLOW {
      x' = y;
      y' = mu * (1 - x^2) * y - x;
    }
  }
}

/* A cycle takes about 6.7, and y peaks near 2.679. */
CHECK one_cycle {
  INIT running & x IN [1.25, 1.55] & y IN [2.35, 2.45];
  HORIZON 7;
  ALWAYS bounded: y < 2.75;  /* holds */
}
