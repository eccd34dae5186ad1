const checked = { query_plan_check: 1 };

/** The settings under which every answer must be the same. */
export const MODES = {
  compiled: { ...checked, execution_mode: 'compiled' },
  interpreted: { ...checked, execution_mode: 'interpreted' },
  'compiled, optimiser off': { ...checked, execution_mode: 'compiled', query_plan_enable_optimizations: 0 },
  'interpreted, optimiser off': { ...checked, execution_mode: 'interpreted', query_plan_enable_optimizations: 0 },
};
