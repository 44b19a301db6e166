/* x is the time until a reset. */
AUTOMATON switches {
  STATE { REAL x, y; }
  LOCATION tie { FLOW { x' = 1; } WHEN x >= 1 GOTO left; WHEN x >= 1 GOTO right; }
  LOCATION race { FLOW { x' = 1; } WHEN x >= 1 GOTO left; WHEN x >= 1.000001 GOTO right; }
  LOCATION strict { FLOW { x' = 1; } WHEN x > 1 GOTO left; }
  LOCATION wall { FLOW { x' = 1; } INVARIANT x <= 1; WHEN x >= 2 GOTO left; }
  LOCATION leap { FLOW { x' = 1; } WHEN x >= 1 GOTO narrow RESET { x = 5; }; }
  LOCATION narrow { FLOW { x' = -1; } INVARIANT x <= 3; WHEN x <= 0 GOTO left; }
  LOCATION swap { FLOW { x' = 1; } WHEN x >= 1 GOTO left RESET { x = y; y = x; }; }
  LOCATION window { FLOW { x' = 1; } MAY x IN [1, 1.001] GOTO left; }
  LOCATION counting { FLOW { x' = 1; } WHEN x >= 1 & y <= 9 GOTO counting RESET { x = 0; y = y + 1; }; WHEN y >= 10 GOTO left; }
  LOCATION left { }
  LOCATION right { }
}
CHECK either_of_two {
  INIT tie & x == 0 & y == 0;
  HORIZON 3;
  POSSIBLY holds_left: left;
  POSSIBLY holds_right: right;
  EVENTUALLY violated_left: left;
  ACTL holds_one: AX (left | right);
  ACTL violated_right: AF right;
}
CHECK the_earlier { INIT race & x IN [0, 0.5] & y == 0; HORIZON 3; NEVER holds_right: right; ACTL holds_left: AF left; }
CHECK at_the_infimum {
  INIT strict & x == 0 & y == 0;
  HORIZON 3;
  NEVER holds_past: x > 1;
  EVENTUALLY holds_taken: left & x == 1;
}
CHECK blocked_at_a_wall {
  INIT wall & x == 0 & y == 0;
  HORIZON 3;
  NEVER holds_past: x > 1;
  EVENTUALLY violated_left: left;
  ACTL holds_repeating: AG wall;
  ACTL violated_left_entered: AF left;
}
CHECK blocked_on_entry {
  INIT leap & x == 0 & y == 0;
  HORIZON 10;
  NEVER violated_after_the_jump: x > 4;
  NEVER violated_before_the_jump: leap & x >= 1;
  NEVER holds_left: left;
  ACTL holds_repeating: AX AG narrow;
}
CHECK resets_read_old_values { INIT swap & x == 0 & y == 7; HORIZON 3; EVENTUALLY holds_swapped: x == 7 & y == 1; }
CHECK a_brief_chance {
  INIT window & x IN [0, 0.5] & y == 0;
  HORIZON 100;
  NEVER violated_taken: left;
  EVENTUALLY violated_passed: left;
  NEVER holds_late: left & x > 1.001;
  ACTL violated_staying: AF left;
}
CHECK ten_rounds {
  INIT counting & x == 0 & y == 0;
  HORIZON FOREVER;
  NEVER holds_more: y > 10;
  NEVER violated_ten: y >= 10;
  EVENTUALLY holds_done: left;
}
CHECK too_short_a_stay { INIT strict & x == 0 & y == 0; HORIZON 0.5; ACTL unknown_left: AF left; }
