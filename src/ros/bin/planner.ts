import { tuneEngine } from "../../planning/threads/tuneEngine.js";
import { plannerNode } from "../planner/plannerNode.js";
import { runNode } from "../runNode.js";

tuneEngine();
await runNode(plannerNode);
