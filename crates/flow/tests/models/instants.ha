/* x = r cos t and y = -r sin t, with r from 0.9 to 1. */
AUTOMATON circle {
  STATE { REAL x, y; }
  LOCATION turning { FLOW { x' = y; y' = -x; } }
}
CHECK between_samples {
  INIT turning & x IN [0.9, 1] & y == 0;
  HORIZON 7;
  NEVER holds_outside: y > 1.0001;
  NEVER violated_at_the_top: y > 0.9999;
  NEVER holds_corner: x + y > 1.4143;
  NEVER violated_corner: x + y > 1.4141;
  NEVER holds_hole: x IN [-0.6, 0.6] & y IN [-0.6, 0.6];
  NEVER violated_on_a_line: x == 0.123;
  NEVER violated_at_one_instant: TIME == 3.14 & x < -0.99;
  ALWAYS holds_early: TIME <= 1.57 -> x > 0;
  ALWAYS violated_late: TIME <= 1.571 -> x > 0;
  EVENTUALLY holds_left: x < -0.89;
  EVENTUALLY violated_far_left: x < -0.91;
  POSSIBLY holds_far: x < -0.999;
  POSSIBLY violated_too_far: x < -1.001;
  ACTL holds_staying: AG turning;
}
CHECK no_time {
  INIT turning & x IN [0.9, 1] & y == 0;
  HORIZON 0;
  NEVER holds_unmoved: y < -0.001;
  EVENTUALLY violated_unmoved: y < -0.001;
  NEVER violated_at_the_start: x >= 1;
  NEVER holds_at_the_start: x > 1;
}
CHECK slanted_start {
  INIT turning & x >= 0 & y >= 0 & x + y <= 1;
  HORIZON 7;
  NEVER holds_radius: x > 1.01;
  NEVER violated_radius: x < -0.99;
}
CHECK two_starts {
  INIT turning & y == 0 & (x IN [0.1, 0.2] | x IN [0.9, 1]);
  HORIZON 7;
  NEVER holds_gap: x IN [0.4, 0.5] & y IN [-0.1, 0.1];
  NEVER violated_inner: x IN [-0.2, 0] & y IN [-0.2, 0.2];
}
