/* Each heater switches at its own room's 18 and 22. There the flow points inward whatever the other room does. */
AUTOMATON rooms {
  STATE { REAL a, b; }
  LOCATION none {
    FLOW { a' = 0.1 * (10 - a) + 0.05 * (b - a); b' = 0.12 * (10 - b) + 0.05 * (a - b); }
    WHEN a <= 18 GOTO first; WHEN b <= 18 GOTO second;
  }
  LOCATION first {
    FLOW { a' = 0.1 * (30 - a) + 0.05 * (b - a); b' = 0.12 * (10 - b) + 0.05 * (a - b); }
    WHEN a >= 22 GOTO none; WHEN b <= 18 GOTO both;
  }
  LOCATION second {
    FLOW { a' = 0.1 * (10 - a) + 0.05 * (b - a); b' = 0.12 * (30 - b) + 0.05 * (a - b); }
    WHEN a <= 18 GOTO both; WHEN b >= 22 GOTO none;
  }
  LOCATION both {
    FLOW { a' = 0.1 * (30 - a) + 0.05 * (b - a); b' = 0.12 * (30 - b) + 0.05 * (a - b); }
    WHEN a >= 22 GOTO second; WHEN b >= 22 GOTO first;
  }
}
CHECK day {
  INIT none & a IN [19, 21] & b IN [19, 21];
  HORIZON 60;
  ALWAYS holds_band: a IN [18, 22] & b IN [18, 22];
  ALWAYS holds_band_later: TIME >= 1 -> a IN [18, 22];
  NEVER violated_apart: a - b > 2;
  EVENTUALLY holds_heated: a >= 22;
}
CHECK for_ever {
  INIT none & a IN [19, 21] & b IN [19, 21];
  HORIZON FOREVER;
  ALWAYS holds_band: a IN [18, 22] & b IN [18, 22];
}
