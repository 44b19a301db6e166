/* A tram before a stop line, with a planted bug. The sign stands where
   the fastest tram can just stop on the worst rails: 14^2 / 3.6 = 54 m,
   and some more to be safe.

   Try it: find what was forgotten, then mend it with a slider. */
AUTOMATON tram {
  PARAMETER {
    REAL sign = 65;  /* its distance from the line, m */
  }
  STATE {
    REAL gap;    /* to the line, m */
    REAL speed;  /* m/s */
    REAL delay;  /* since the sign, s */
  }
  INPUT {
    REAL grip [1.8, 2.2];  /* what the brakes get, m/s^2 */
  }
  LOCATION cruising {
    FLOW {
      gap' = -speed;
    }
    WHEN gap <= sign GOTO reacting;
  }
  /* The driver may brake after 0.5 s, and has to by 1.5 s. */
  LOCATION reacting {
    FLOW {
      gap' = -speed;
      delay' = 1;
    }
    INVARIANT delay <= 1.5;
    MAY delay >= 0.5 GOTO braking;
  }
  LOCATION braking {
    FLOW {
      gap' = -speed;
      speed' = -grip;
    }
    WHEN speed <= 0 GOTO stopped;
  }
  LOCATION stopped { }
}

/* At 12 m/s it takes 1.5 * 12 + 12^2 / 3.6 = 58 m. */
CHECK slow_trams {
  INIT cruising & gap == 100 & speed IN [10, 12] & delay == 0;
  HORIZON 16;
  NEVER overrun: gap < 0;    /* holds */
  EVENTUALLY rest: stopped;  /* holds */
}

/* At 14 m/s it takes 75.5 m. */
CHECK all_trams {
  INIT cruising & gap == 100 & speed IN [10, 14] & delay == 0;
  HORIZON 16;
  NEVER overrun: gap < 0;  /* violated */
}
