/* Heating from 18 to 22 takes 10 ln 1.5 = 4.0547, and so does cooling back. From 20 it first takes 2.2314. */
AUTOMATON thermostat {
  STATE { REAL T; }
  LOCATION on { FLOW { T' = 0.1 * (30 - T); } WHEN T >= 22 GOTO off; }
  LOCATION off { FLOW { T' = 0.1 * (10 - T); } WHEN T <= 18 GOTO on; }
  LOCATION lazy_on { FLOW { T' = 0.1 * (30 - T); } INVARIANT T <= 22; MAY T >= 21 GOTO lazy_off; }
  LOCATION lazy_off { FLOW { T' = 0.1 * (10 - T); } INVARIANT T >= 18; MAY T <= 19 GOTO lazy_on; }
}
CHECK urgent {
  INIT on & T == 20;
  HORIZON 100;
  ALWAYS holds_band: T IN [18, 22];
  ALWAYS violated_open_band: T < 22;
  NEVER holds_late: on & TIME IN [2.24, 6.28];
  NEVER violated_late: on & TIME IN [2.24, 6.29];
  NEVER holds_tenth_round: on & TIME IN [75.3, 79.2];
  ACTL holds_alternation: AG (~on | AX off) & AG AF on;
  ACTL violated_alternation: AG (~on | AX on);
  ACTL holds_entries: AX AG (T <= 18 | T >= 22);
  ACTL holds_until: A[on U off];
  ACTL violated_until: A[off U lazy_on];
  ACTL violated_elsewhere: AF lazy_on;
}
CHECK urgent_for_ever {
  INIT on & T IN [19, 21];
  HORIZON FOREVER;
  ALWAYS holds_band: T IN [18, 22];
  EVENTUALLY holds_cool: T <= 18.5;
  EVENTUALLY violated_cold: T <= 17;
}
CHECK lazy {
  INIT lazy_on & T IN [19, 20];
  HORIZON 1000;
  ALWAYS holds_band: T IN [18, 22];
  NEVER violated_warm: T > 21.9;
  EVENTUALLY holds_warm: T >= 21;
  ACTL holds_alternation: AG AF lazy_off;
}
/* The earliest switch is at 10 ln(10 / 9) = 1.054, and the latest at 10 ln(11 / 8) = 3.185. */
CHECK lazy_in_time {
  INIT lazy_on & T IN [19, 20];
  HORIZON 40;
  NEVER holds_early: lazy_off & TIME < 1.05;
  NEVER violated_early: lazy_off & TIME < 1.06;
  EVENTUALLY holds_switch: lazy_off & TIME < 3.19;
  EVENTUALLY violated_switch: lazy_off & TIME < 3.18;
  EVENTUALLY violated_warm: T >= 21.5;
  ALWAYS holds_band: TIME >= 5 -> T IN [18, 22];
}
