import { plannerNode } from "../planner/plannerNode.js";
import { runNode } from "../runNode.js";

await runNode(plannerNode);
