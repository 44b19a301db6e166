/* A batch reactor, after Trontis and Spathopoulos, "Target Control
   for Hybrid Systems with Linear Continuous Dynamics".

   A is fed into a vessel of B until its concentration reaches 0.6.
   Then the reaction A + B -> D warms the vessel. When should the
   cooler come on, so that there is enough D before the batch gets
   too hot or too cold?

   Four coefficients, marked below, differ from the paper's, with
   which cA turns negative at once.

   Try it: ask for more product, such as cD >= 0.38. */
AUTOMATON reactor {
  STATE {
    REAL cA, cD;  /* concentrations, in kmol/m^3 */
    REAL T;       /* temperature, in K */
    REAL V;       /* volume, in m^3 */
  }
  LOCATION feeding {
    FLOW {
      cA' = -0.0008 * cA - 0.003 * V + 0.0052;  /* printed as -0.0052 */
      cD' = -0.0008 * cD + 0.0002;              /* printed as 0.0062 */
      T' = 0.0003 * cA - 0.0022 * T - 0.0113 * V + 0.663;
      V' = 0.0008;
    }
    INVARIANT cA IN [0, 0.6] & cD IN [0, 0.4] & T IN [283, 310] & V IN [1, 1.5];
    WHEN cA >= 0.6 GOTO warming;
  }
  LOCATION warming {
    FLOW {
      cA' = -0.0001 * cA + 0.00016 * T - 0.0491;  /* printed rounded, as 0.0002 */
      cD' = 0.0001 * cA - 0.00008 * T + 0.0246;   /* printed rounded, as 0.0001 */
      T' = 0.0037 * cA - 0.0051 * T + 1.6136;
    }
    INVARIANT cA IN [0, 0.6] & cD IN [0, 0.4] & T IN [283, 310] & V IN [1, 1.5];
    MAY T IN [300, 310] GOTO cooling;
  }
  LOCATION cooling {
    FLOW {
      cA' = -0.0001 * cA - 0.0016;
      cD' = 0.0008;
      T' = 0.0018 * cA - 0.0073 * T + 2.0857;
    }
    INVARIANT cA IN [0, 0.6] & cD IN [0, 0.4] & T IN [283, 310] & V IN [1, 1.5];
  }
}

/* The answer is feeding, warming, cooling, at cost 2. */
CONTROL product {
  INIT feeding & cA IN [0, 0.01] & cD IN [0, 0.01] & T IN [290, 291] & V IN [1, 1.01];
  TARGET cooling & cD >= 0.3;
  HORIZON 2000;
}
