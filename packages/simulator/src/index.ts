export { type ReplayOptions, replay } from './replay/replay.js'
export { createSimulator } from './simulator.js'
export type {
  DetectorOptions,
  Faults,
  Scenario,
  ScenarioStep,
  Simulator,
  SimulatorOptions,
  SimulatorState,
  Threat,
} from './types.js'
