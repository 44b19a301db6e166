/* A buck converter with an even duty. On average its output is a second-order step to 6 V with a damping of 0.5,
   which overshoots by 16.3 % to 6.98 V. The ripple is 12 T^2 / (32 L C) = 0.06 V from crest to trough. */
AUTOMATON buck {
  PARAMETER { REAL L = 1e-4; REAL C = 1e-4; REAL R = 1; REAL half = 2e-5; }
  STATE { REAL i, v, t; }
  LOCATION on { FLOW { i' = (12 - v) / L; v' = (i - v / R) / C; t' = 1; } WHEN t >= half GOTO off RESET { t = 0; }; }
  LOCATION off { FLOW { i' = -v / L; v' = (i - v / R) / C; t' = 1; } WHEN t >= half GOTO on RESET { t = 0; }; }
}
CHECK start_up {
  INIT on & i IN [0, 0.1] & v IN [0, 0.1] & t == 0;
  HORIZON 0.002;
  NEVER holds_overshoot: v > 7.2;
  NEVER violated_overshoot: v > 6.9;
  ALWAYS holds_settled: TIME >= 0.0015 -> v IN [5.9, 6.1];
}
CHECK for_ever {
  INIT on & i IN [0, 0.1] & v IN [0, 0.1] & t == 0;
  HORIZON FOREVER;
  NEVER holds_overshoot: v > 7.2;
}
