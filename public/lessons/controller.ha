AUTOMATON kettle {
  PARAMETER {
    REAL earliest = 92;  /* T that allows a switch */
  }
  STATE {
    REAL T;  /* of the water */
    REAL q;  /* how fast the element warms it */
  }
  INPUT {
    REAL w [-0.02, 0.02];
  }
  LOCATION heating {
    FLOW {
      T' = q + w;
      q' = 0.1 * (1.2 - q);
    }
    INVARIANT T <= 100;
    MAY T >= earliest GOTO off;
  }
  LOCATION off {
    FLOW {
      T' = q + w;
      q' = -0.1 * q;
    }
    INVARIANT T <= 100;
    WHEN q <= 0.1 GOTO ready;
  }
  LOCATION ready { }
}

CONTROL tea {
  INIT heating & T IN [15, 25] & q == 0;
  TARGET ready & T IN [92, 96];
  HORIZON 100;
}
