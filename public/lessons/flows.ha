AUTOMATON bath {
  PARAMETER {
    REAL mark = 9.5;  /* where the tap is shut */
  }
  STATE {
    REAL level, inflow;
  }
  LOCATION filling {
    FLOW {
      level' = inflow;
    }
    WHEN level >= mark GOTO closing;
  }
  LOCATION closing {
    FLOW {
      level' = inflow;
      inflow' = -inflow / 2;
    }
  }
}

CHECK evening {
  INIT filling & level IN [0, 1] & inflow IN [0.9, 1.1];
  HORIZON 25;
  NEVER spills: level > 10;
  EVENTUALLY full: level >= 9.2;
}
