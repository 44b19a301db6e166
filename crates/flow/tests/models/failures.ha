AUTOMATON failures {
  STATE { REAL x, v; }
  /* From a height of 10 it comes to rest at 9 sqrt(20 / 9.81) = 12.85. */
  LOCATION bouncing { FLOW { x' = v; v' = -9.81; } INVARIANT x >= 0; WHEN x <= 0 & v < 0 GOTO bouncing RESET { v = -0.8 * v; }; }
  /* v is 1 - t. */
  LOCATION root { FLOW { x' = sqrt(v); v' = -1; } }
  LOCATION pole { FLOW { x' = 1 / v; v' = -1; } }
  LOCATION logarithm { FLOW { x' = log(v); v' = -1; } }
  /* x is 1 / (1 - t). */
  LOCATION escape { FLOW { x' = x^2; } }
  LOCATION there { WHEN x >= 0 GOTO back; }
  LOCATION back { WHEN x >= 0 GOTO there; }
}
CHECK before_rest { INIT bouncing & x == 10 & v == 0; HORIZON 11; NEVER holds_high: x > 10.1; }
CHECK zeno {
  INIT bouncing & x == 10 & v == 0;
  HORIZON 14;
  NEVER unknown_high: x > 11;
  NEVER violated_first: v > 11;
}
CHECK zeno_for_ever { INIT bouncing & x == 10 & v == 0; HORIZON FOREVER; NEVER unknown_high: x > 11; }
CHECK before_the_root { INIT root & x == 0 & v == 1; HORIZON 0.99; NEVER holds_far: x > 0.67; }
CHECK negative_root {
  INIT root & x == 0 & v == 1;
  HORIZON 2;
  NEVER unknown_far: x > 5;
  NEVER violated_first: x > 0.6;
  EVENTUALLY holds_first: x > 0.6;
}
CHECK division_by_zero { INIT pole & x == 0 & v == 1; HORIZON 2; NEVER unknown_negative: x < -1; }
CHECK logarithm_of_zero { INIT logarithm & x == 0 & v == 1; HORIZON 2; NEVER unknown_far: x > 5; }
CHECK before_escape { INIT escape & x == 1 & v == 0; HORIZON 0.9; NEVER holds_far: x > 10.1; NEVER violated_far: x > 9.9; }
CHECK finite_escape { INIT escape & x == 1 & v == 0; HORIZON 2; NEVER unknown_negative: x < 0; }
CHECK no_time_passes { INIT there & x == 1 & v == 0; HORIZON 1; NEVER unknown_negative: x < 0; }
