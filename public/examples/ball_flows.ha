/* A ball that keeps 80% of its speed at each bounce. Time is
   continuous, so it bounces at the very instant that it lands.

   Try it: raise the HORIZON to 14. The bounces pile up before then,
   and no run gets past that time. */
AUTOMATON ball {
  PARAMETER {
    REAL g = 9.81;    /* gravity, m/s^2 */
    REAL keep = 0.8;  /* share of the speed kept */
  }
  STATE {
    REAL h;  /* height, m */
    REAL v;  /* speed upwards, m/s */
  }
  LOCATION falling {
    FLOW {
      h' = v;
      v' = -g;
    }
    INVARIANT h >= 0;
    WHEN h <= 0 & v < 0 GOTO falling RESET { v = -keep * v; };
  }
}

/* The first rebound peaks at 0.8^2 * 10.2 = 6.528 m at most. */
CHECK rebound {
  INIT falling & h IN [10, 10.2] & v == 0;
  HORIZON 6;
  NEVER too_high: TIME >= 2 & h > 6.55;  /* holds */
  NEVER high: TIME >= 2 & h > 6.5;       /* violated */
}
