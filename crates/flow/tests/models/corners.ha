/* Instants at which two things happen at once, or a run has no speed across a plane. */
AUTOMATON corners {
  STATE { REAL x, v; }
  /* From rest at 0, x and v both turn negative at once. */
  LOCATION floor { FLOW { x' = v; v' = -1; } INVARIANT x >= 0; }
  LOCATION trapdoor { FLOW { x' = v; v' = -1; } WHEN x < 0 GOTO left; }
  LOCATION both { FLOW { x' = v; v' = -1; } WHEN v < 0 GOTO left; WHEN x < 0 GOTO right; }
  LOCATION one_way { FLOW { x' = v; v' = -1; } INVARIANT v >= 0; WHEN x < 0 GOTO left; }
  LOCATION lifted { FLOW { x' = v; v' = 1; } INVARIANT x >= 0 & v >= 0; WHEN x < 0 GOTO left; }
  /* Both guards have the same infimum. */
  LOCATION weak_and_strict { FLOW { x' = 1; } WHEN x >= 1 GOTO left; WHEN x > 1 GOTO right; }
  LOCATION sorting { FLOW { x' = 1; } WHEN x >= 1 GOTO left; WHEN x < 1 GOTO right; }
  /* x falls to 0 and stays there. */
  LOCATION sticking { FLOW { x' = 1 - 2 * step(x); } WHEN x < 0 GOTO left; }
  LOCATION emptying { FLOW { x' = -step(x); } INVARIANT x >= 0; }
  LOCATION flagged { FLOW { x' = step(v); } }
  /* No run gets to x = 1 but to take a WHEN. */
  LOCATION open_end { FLOW { x' = 1; } INVARIANT x < 1; MAY x >= 0.5 GOTO left; MAY x >= 1 GOTO right; }
  LOCATION open_door { FLOW { x' = 1; } INVARIANT x < 1; WHEN x >= 1 GOTO left RESET { x = 0; }; }
  /* From x = 0 and v = 2, x peaks at exactly 1. */
  LOCATION grazing { FLOW { x' = v; v' = -2; } INVARIANT x < 1; WHEN x > 1 GOTO left; }
  LOCATION left { }
  LOCATION right { }
}
CHECK blocked_at_rest { INIT floor & x == 0 & v == 0; HORIZON 1; EVENTUALLY not_holds_falling: v < 0; }
CHECK taken_at_rest { INIT trapdoor & x == 0 & v == 0; HORIZON 1; EVENTUALLY not_holds_falling: v < 0; }
CHECK two_due_at_rest { INIT both & x == 0 & v == 0; HORIZON 1; NEVER not_holds_left: left; NEVER not_holds_right: right; }
CHECK due_at_a_wall { INIT one_way & x == 0 & v == 0; HORIZON 1; NEVER not_holds_left: left; }
CHECK moving_off { INIT lifted & x == 0 & v == 0; HORIZON 2; NEVER holds_left: left; EVENTUALLY holds_up: x > 1; }
CHECK two_due_on_entry {
  INIT weak_and_strict & x == 1 & v == 0;
  HORIZON 2;
  NEVER not_holds_right: right;
  ACTL not_holds_left: AX left;
}
CHECK one_due_on_entry { INIT sorting & x == 1 & v == 0; HORIZON 2; NEVER holds_right: right; }
CHECK sliding_on_a_guard {
  INIT sticking & x == 1 & v == 0;
  HORIZON 3;
  NEVER not_violated_left: left;
  EVENTUALLY not_holds_left: left;
  NEVER not_holds_late: sticking & TIME >= 2;
}
CHECK sliding_on_a_wall { INIT emptying & x == 1 & v == 0; HORIZON 3; NEVER not_holds_late: TIME >= 2; }
CHECK a_flag_on_the_jump { INIT flagged & x == 0 & v == 0; HORIZON 3; EVENTUALLY holds_far: x > 2.9; }
CHECK short_of_the_face {
  INIT open_end & x == 0 & v == 0;
  HORIZON 3;
  ALWAYS holds_inside: x < 1;
  NEVER holds_right: right;
  NEVER violated_late: left & x > 0.99;
  EVENTUALLY holds_left: left & x < 1;
  ACTL holds_entry: AX (x < 1);
}
CHECK on_the_face { INIT open_door & x == 0 & v == 0; HORIZON 3; ALWAYS not_holds_inside: x < 1; EVENTUALLY holds_left: left; }
CHECK touching_the_face { INIT grazing & x == 0 & v == 2; HORIZON 3; EVENTUALLY not_holds_on: left | TIME >= 2; }
