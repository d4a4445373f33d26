import { detectorNode } from "../detectorNode.js";
import { runNode } from "../runNode.js";

await runNode(detectorNode);
