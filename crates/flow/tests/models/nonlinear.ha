AUTOMATON curves {
  STATE { REAL x, v; }
  /* x = 1 / (1 + (1 / x0 - 1) exp(-t)): at time 3, 0.6906 from 0.1 and 0.8339 from 0.2. */
  LOCATION logistic { FLOW { x' = x * (1 - x); } }
  /* v^2 / 2 = cos x - cos x0, so from 1.1 the speed peaks at 1.0454. */
  LOCATION pendulum { FLOW { x' = v; v' = -sin(x); } }
  /* sqrt(x) falls by t / 2, so from 1 it is 0.1 at time 1.8. */
  LOCATION draining { FLOW { x' = -sqrt(x); } WHEN x <= 0.01 GOTO done; }
  /* It gets to 1 at time 1 - x0, and goes on three times as fast. */
  LOCATION stepping { FLOW { x' = 1 + 2 * step(x - 1); } }
  /* x falls by t until it is 1, and then by exp(-t). v is the integral of |x - 1|. */
  LOCATION saturated { FLOW { x' = max(-1, min(1, -x)); v' = abs(x - 1); } }
  /* x = log(1 + t). */
  LOCATION slowing { FLOW { x' = exp(-x); } }
  /* It slides along x = 0 once it gets there. */
  LOCATION relay { FLOW { x' = 1 - 2 * step(x); } }
  /* The first swing is about x = 0.2, and ends at 0.4 - x0. */
  LOCATION rubbing { FLOW { x' = v; v' = -x - 0.2 * (2 * step(v) - 1); } }
  LOCATION done { }
}
CHECK growth {
  INIT logistic & x IN [0.1, 0.2] & v == 0;
  HORIZON 3;
  NEVER holds_high: x > 0.835;
  NEVER violated_high: x > 0.833;
  EVENTUALLY holds_low: x > 0.69;
  EVENTUALLY violated_low: x > 0.692;
}
CHECK growth_for_ever { INIT logistic & x IN [0.1, 0.2] & v == 0; HORIZON FOREVER; NEVER holds_high: x > 1.05; }
CHECK swing {
  INIT pendulum & x IN [1, 1.1] & v == 0;
  HORIZON 10;
  NEVER holds_fast: v > 1.05;
  NEVER violated_fast: v > 1.04;
}
CHECK tank {
  INIT draining & x IN [0.81, 1] & v == 0;
  HORIZON 5;
  EVENTUALLY holds_done: done & TIME < 1.81;
  EVENTUALLY violated_done: done & TIME < 1.79;
  NEVER holds_early: done & TIME < 1.59;
}
CHECK across_a_step {
  INIT stepping & x IN [0, 0.1] & v == 0;
  HORIZON 2;
  NEVER holds_far: x > 4.35;
  NEVER violated_far: x > 4.29;
}
CHECK across_kinks {
  INIT saturated & x IN [2.9, 3] & v == 0;
  HORIZON 3;
  EVENTUALLY holds_low: x < 0.37;
  EVENTUALLY violated_low: x < 0.365;
  NEVER holds_area: v > 2.38;
  NEVER violated_area: v > 2.36;
}
CHECK logarithmic { INIT slowing & x == 0 & v == 0; HORIZON 100; NEVER holds_far: x > 4.62; NEVER violated_far: x > 4.61; }
CHECK sliding { INIT relay & x IN [1, 1.2] & v == 0; HORIZON 3; NEVER holds_below: x < -0.1; }
CHECK dry_friction {
  INIT rubbing & x IN [2, 2.1] & v == 0;
  HORIZON 8;
  NEVER holds_wide: x < -1.8;
  NEVER violated_wide: x < -1.65;
}
