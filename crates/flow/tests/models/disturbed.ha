/* Pushed in step with its swing, the spring gains 2 * 0.1 in each half period: 0.8 by time 4 pi.
   The lag has x <= 1 - exp(-t). */
AUTOMATON pushed {
  STATE { REAL x, v; }
  INPUT { REAL w [-0.1, 0.1]; }
  LOCATION spring { FLOW { x' = v; v' = -x + w; } }
  LOCATION lag { FLOW { x' = -x + 10 * w; } }
  LOCATION damped { FLOW { x' = v; v' = -x - v + w; } }
}
CHECK resonance {
  INIT spring & x == 0 & v == 0;
  HORIZON 12.57;
  NEVER holds_wide: x > 0.83;
  NEVER violated_wide: x > 0.7;
}
CHECK lagging {
  INIT lag & x == 0 & v == 0;
  HORIZON 2;
  NEVER holds_high: x > 0.87;
  NEVER violated_high: x > 0.86;
  NEVER violated_with_the_input: x > 0.5 & w < -0.05;
  EVENTUALLY violated_moving: x > 0.1 | x < -0.1;
}
CHECK lagging_for_ever {
  INIT lag & x == 0 & v == 0;
  HORIZON FOREVER;
  NEVER holds_high: x > 1.1;
  NEVER violated_high: x > 0.99;
}
/* The integral of the impulse response's size is coth(pi / (2 sqrt 3)) = 1.39. */
CHECK spiral_for_ever {
  INIT damped & x == 0 & v == 0;
  HORIZON FOREVER;
  NEVER holds_wide: x > 0.5;
  NEVER violated_wide: x > 0.11;
}
