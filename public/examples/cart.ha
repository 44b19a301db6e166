/* A cart speeds up, and must come to rest between 9 and 10 m.
   The controller chooses when to stop driving, and how: coasting is
   cheap but overshoots, and the brake is dear and a little uneven.

   Braking from speed v takes between (v^2 - 0.01) / 2.04 and
   (v^2 - 0.01) / 1.96 m, so the safe states lie between two parabolas.

   Try it: make the brake more uneven. The band narrows, and at 0.12
   no moment is safe for every run. */
AUTOMATON cart {
  PARAMETER {
    REAL uneven = 0.02;  /* how far the brake may be off, in m/s^2 */
  }
  STATE {
    REAL x, v;
  }
  INPUT {
    REAL w [-uneven, uneven];
  }
  LOCATION driving {
    FLOW {
      x' = v;
      v' = 1;
    }
    INVARIANT x IN [0, 10] & v IN [0, 5];
    MAY v >= 1 GOTO coasting COST 1;
    MAY v >= 1 GOTO braking COST 3;
  }
  LOCATION coasting {
    FLOW {
      x' = v;
      v' = -0.01 * v;
    }
    INVARIANT x IN [0, 10] & v IN [0, 5];
    WHEN v <= 0.1 GOTO parked;
  }
  LOCATION braking {
    FLOW {
      x' = v;
      v' = -1 + w;
    }
    INVARIANT x IN [0, 10] & v IN [0, 5];
    WHEN v <= 0.1 GOTO parked;
  }
  LOCATION parked { }
}

/* The answer is driving, braking, parked, at cost 4: a WHEN costs 1 too. */
CONTROL park {
  INIT driving & x IN [0, 0.2] & v IN [0, 0.1];
  TARGET parked & x IN [9, 10];
  HORIZON 20;
}
