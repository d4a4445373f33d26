// The entry point of a planning thread.
export { runPlanner } from "../planners.js";
export { runChain } from "../refine/chain.js";
