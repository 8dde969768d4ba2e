# Two locks let two processes in.
vars idle lock crit done[1].x
rules
  idle >= 1, lock >= 1 -> idle' = idle - 1, lock' = lock - 1, crit' = crit + 1;
  crit in [1, 5] -> crit' = 0, done[1].x' = done[1].x + crit;
  -> idle' = idle + 1;
  true -> ;
init idle = 0, lock = 2, crit = 0, done[1].x = 0
target
  crit >= 3
  done[1].x = 2, lock = 0
invariants
  lock = 1, crit = 7
