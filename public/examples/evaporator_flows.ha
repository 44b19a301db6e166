/* The batch evaporator with its nonlinear flows (Chutinan and Krogh,
   1999). The condenser has failed. The controller heats until the
   alarm, waits for tank 2 to empty, then drains tank 1 into it. The
   batch is lost if it cools to the crystallisation temperature first.

   Try it: lower Talarm to 381, and watch the pipe meet the guard. */
AUTOMATON evaporator {
  PARAMETER {
    REAL Talarm = 395;  /* alarm temperature, K */
    REAL Tcrys = 338;   /* crystallisation temperature, K */
    REAL empty = 0.04;  /* the level that counts as empty, m */
  }
  STATE {
    REAL T;       /* temperature in tank 1, K */
    REAL H1, H2;  /* levels in the two tanks, m */
  }

  LOCATION heating {
    FLOW {
      H2' = -3.333e-4 * sqrt(19.62 * H2);
      T' = (5000 - 24 * (T - 283)) / (1.23e5 * H1 - 1.327e9 / T^2 + 2.819e6 / T + 6.433e3 - 10.513 * T);
    }
    INVARIANT H1 IN [empty, 0.4] & H2 IN [empty, 0.4] & T IN [Tcrys, Talarm];
    WHEN T >= Talarm GOTO cooling;
    WHEN H2 <= empty GOTO draining;
  }
  /* Below 373 K the liquid stops boiling, and the flow of T jumps. */
  LOCATION cooling {
    FLOW {
      H2' = -3.333e-4 * sqrt(19.62 * H2);
      T' = -24 * (T - 283) / (1.23e5 * H1 + step(T - 373) * (-1.327e9 / T^2 + 2.819e6 / T + 6.433e3 - 10.513 * T));
    }
    INVARIANT H1 IN [empty, 0.4] & H2 IN [empty, 0.4] & T IN [Tcrys, Talarm];
    WHEN H2 <= empty GOTO draining;
    WHEN T <= Tcrys GOTO failure;
  }
  LOCATION draining {
    FLOW {
      H1' = -6.667e-4 * sqrt(19.62 * H1);
      H2' = 3.333e-4 * sqrt(19.62 * H1);
      T' = -0.036 * (T - 283) * (0.03 + 0.628 * H1) / (29.1 * H1);
    }
    INVARIANT H1 IN [empty, 0.4] & H2 IN [empty, 0.4] & T IN [Tcrys, Talarm];
    WHEN H1 <= empty GOTO success;
    WHEN T <= Tcrys GOTO failure;
  }
  LOCATION failure { }
  LOCATION success { }
}

/* Runs end after 613 to 653 s, with 17 K to spare. */
CHECK shutdown {
  INIT heating & H1 IN [0.2, 0.22] & H2 IN [0.28, 0.3] & T == 373;
  HORIZON 1000;
  NEVER spoiled: failure;    /* holds */
  ACTL drained: AF success;  /* holds */
}

/* The least safe alarm is near 381.385 K. With this one, the coldest
   run ends 0.67 K above Tcrys. */
CHECK close_call {
  SET Talarm = 382;
  INIT heating & H1 IN [0.2, 0.22] & H2 IN [0.28, 0.3] & T == 373;
  HORIZON 1000;
  ACTL drained: AF success;  /* holds */
}

/* The batch is lost with little in tank 1 and much in tank 2. */
CHECK early_alarm {
  SET Talarm = 380.5;
  INIT heating & H1 IN [0.2, 0.22] & H2 IN [0.28, 0.3] & T == 373;
  HORIZON 1000;
  NEVER spoiled: failure;  /* violated */
}
