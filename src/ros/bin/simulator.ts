import { simulatorNode } from "../simulator/simulatorNode.js";
import { runNode } from "../runNode.js";

await runNode(simulatorNode);
